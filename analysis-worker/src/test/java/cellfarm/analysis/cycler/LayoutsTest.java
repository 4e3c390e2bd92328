package cellfarm.analysis.cycler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.analysis.cycling.CycleTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** One test, as many cyclers would have written it, always gives the same cycles. */
class LayoutsTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> everyLayoutGivesTheSameCycles() throws IOException {
        try (InputStream in = LayoutsTest.class.getResourceAsStream("layouts.txt")) {
            return Stream.of(new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n== "))
                    .skip(1)
                    .map(layout -> layout.lines().toList())
                    .map(lines -> DynamicTest.dynamicTest(lines.get(0), () -> check(lines)));
        }
    }

    private void check(List<String> lines) throws IOException {
        Path file = Files.writeString(folder.resolve("export.txt"), MadeExport.of(lines.subList(1, lines.size())));
        CyclerFile export = CyclerFile.open(file, new ReadOptions(Map.of("time-zone", "UTC")));
        CycleTable table = new CycleTable();
        String said = lines.get(0) + ": " + export.read(table::add);

        assertThat(table.samples()).as(said).isEqualTo(MadeExport.ROWS);
        assertThat(table.durationS()).as(said).isCloseTo(MadeExport.DURATION_S, within(0.01));
        assertThat(table.cycles()).as(said).hasSize(MadeExport.CYCLES);
        for (int at = 0; at < MadeExport.CYCLES; at++) {
            CycleTable.Cycle cycle = table.cycles().get(at);
            assertThat(new double[] {cycle.chargeAh(), cycle.dischargeAh(), cycle.chargeWh(), cycle.dischargeWh()})
                    .as(said)
                    .containsExactly(
                            new double[] {
                                MadeExport.CHARGE_AH,
                                MadeExport.DISCHARGE_AH,
                                MadeExport.CHARGE_AH * (3.7 + 0.1 * at),
                                MadeExport.DISCHARGE_AH * (3.5 + 0.1 * at)
                            },
                            within(1e-4));
        }
        assertThat(lines.get(0)).endsWith("= " + export.format());
    }
}
