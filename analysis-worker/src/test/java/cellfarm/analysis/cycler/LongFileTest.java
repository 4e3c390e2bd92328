package cellfarm.analysis.cycler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that outgrow every buffer on the way. */
class LongFileTest {
    private static final int ROWS = 20_000;

    @TempDir
    Path folder;

    private Path write(String lineEnd) throws IOException {
        StringBuilder text = new StringBuilder("Time (s),Voltage (V),Current (A),Cycle,State" + lineEnd);
        for (int row = 0; row < ROWS; row++) {
            boolean charges = row / 1000 % 2 == 0;
            text.append(row == 100 ? 99 : row)
                    .append(row == 9000 || row == 15_000 ? ",x" : ",3." + row % 7)
                    .append(charges ? ",1." : ",-1.")
                    .append(row % 3)
                    .append(',')
                    .append(1 + row % 12_000 / 2000)
                    .append(charges ? ",C" : ",D")
                    .append(lineEnd);
        }
        return Files.writeString(folder.resolve("log.csv"), text + "20000,3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void theKeptNumbersGiveWhatTheTextGives(String lineEnd) throws IOException {
        Path path = write(lineEnd);
        List<Point> kept = new ArrayList<>();
        List<Point> parsed = new ArrayList<>();
        try (CyclerFile file = CyclerFile.open(path, ReadOptions.NONE)) {
            file.largestCurrentA();
            Path away = Files.move(path, folder.resolve("away.csv"));
            List<String> warnings = file.read(kept::add);
            Files.move(away, path);

            assertThat(file.read(parsed::add)).isEqualTo(warnings);
            assertThat(kept).hasSize(ROWS - 2).isEqualTo(parsed);
            assertThat(warnings)
                    .endsWith(
                            "a time is repeated; both rows are kept (line 102)",
                            "a row whose voltage is missing or no number is left out (2 times, first on line 9002)",
                            "the cycle number starts again, and is counted on (line 12002)",
                            "the last row is cut off, and is left out (line 20002)");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"REST", "EIS"})
    void oneStepWhoseCurrentKeepsTurningStaysOneStep(String type) throws IOException {
        StringBuilder text =
                new StringBuilder("Test Time / s,Voltage / V,Current / A,Cycle Count / 1,Step Count / 1,Step Type\n");
        for (int row = 0; row < 200; row++) {
            text.append(row)
                    .append(row % 4 < 2 ? ",3.61,0.01,1,1," : ",3.60,-0.01,1,1,")
                    .append(type)
                    .append('\n');
        }
        List<Point> points = new ArrayList<>();
        CyclerFile.open(Files.writeString(folder.resolve("one.bdf.csv"), text), ReadOptions.NONE)
                .read(points::add);
        assertThat(points).hasSize(200).allMatch(point -> point.step() == 1 && point.cycle() == 1);
    }

    @Test
    void aFailureAheadComesAfterTheItemsBeforeItEachPrepared() {
        List<Integer> taken = new ArrayList<>();
        Set<Integer> prepared = ConcurrentHashMap.newKeySet();
        assertThatThrownBy(() -> ReadAhead.<Integer>forEach(
                        ahead -> {
                            IntStream.range(0, ROWS).forEach(ahead::accept);
                            throw new IllegalStateException("unreadable");
                        },
                        item -> 1000,
                        () -> prepared::add,
                        item -> taken.add(prepared.remove(item) ? item : -1)))
                .hasMessage("unreadable");
        assertThat(taken).isEqualTo(IntStream.range(0, ROWS).boxed().toList());
    }

    @Test
    void aRefusalStopsTheReadingAhead() throws InterruptedException {
        CountDownLatch stopped = new CountDownLatch(1);
        assertThatThrownBy(() -> ReadAhead.<Integer>forEach(
                        ahead -> {
                            try {
                                IntStream.generate(() -> 0).forEach(ahead::accept);
                            } finally {
                                stopped.countDown();
                            }
                        },
                        item -> 1000,
                        () -> item -> {},
                        item -> {
                            throw new IllegalStateException("refused");
                        }))
                .hasMessage("refused");
        assertThat(stopped.await(2, TimeUnit.MINUTES)).isTrue();
    }
}
