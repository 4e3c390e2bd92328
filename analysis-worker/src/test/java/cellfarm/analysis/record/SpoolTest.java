package cellfarm.analysis.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpoolTest {
    @Test
    void readsItsSourceOnceAndReplaysItExactly() {
        int[] readings = {0};
        try (Spool spool = new Spool(sink -> {
            readings[0]++;
            IntStream.range(0, 10_000).forEach(row -> sink.accept(row, Math.sqrt(row), -row));
        })) {
            for (int pass = 0; pass < 2; pass++) {
                int[] row = {0};
                spool.forEach((timeS, voltageV, currentA) -> assertThat(new double[] {timeS, voltageV, currentA})
                        .containsExactly(row[0], Math.sqrt(row[0]), -row[0]++));
                assertThat(row[0]).isEqualTo(10_000);
            }
        }
        assertThat(readings[0]).isEqualTo(1);
    }
}
