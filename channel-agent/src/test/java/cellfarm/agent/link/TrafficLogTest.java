package cellfarm.agent.link;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.ByteLink;
import cellfarm.core.testing.Eventually;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrafficLogTest {
    @TempDir
    Path folder;

    private final SourceMeterBench bench = new SourceMeterBench(
            SimulatedCells.nominal(CellTypes.builtIn("nmc-20ah").orElseThrow(), 0.5), "2400", 1, Instant.EPOCH);

    @Test
    void itKeepsTheNewestTrafficWithinTwoFiles() throws IOException {
        Path file = folder.resolve("ch1.log");

        talk(new TrafficLog(file, 2000), 300);

        Eventually.until(
                "the log has caught up",
                () -> Files.exists(file) && Files.readString(file).endsWith("# closed\n"));
        Path older = folder.resolve("ch1.log.1");
        assertThat(folder.toFile().list()).hasSize(2);
        assertThat(List.of(Files.size(file), Files.size(older))).allMatch(size -> size <= 2000);
        assertThat(Files.readString(older) + Files.readString(file))
                .contains("Z > \\x03:SOUR:DEL 299;*OPC?\\r\n", "Z < 1\\r\n")
                .doesNotContain("DEL 1;");
    }

    @Test
    void aLogThatCannotBeWrittenDoesNotHarmTheLink() throws IOException {
        assertThat(talk(new TrafficLog(folder.resolve("absent/ch1.log")), 3)).isEqualTo(6);
    }

    private int talk(TrafficLog log, int messages) throws IOException {
        int heard = 0;
        try (ByteLink link = log.around(bench::open).open()) {
            for (int message = 0; message < messages; message++) {
                link.write(("\u0003:SOUR:DEL " + message + ";*OPC?\r").getBytes(StandardCharsets.US_ASCII));
                heard += link.read(new byte[64], 0);
            }
        }
        return heard;
    }
}
