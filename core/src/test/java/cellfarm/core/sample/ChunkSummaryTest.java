package cellfarm.core.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ChunkSummaryTest {
    @Test
    void takesTheHottestFittedCellSensorAtEachSample() {
        assertThat(ChunkSummary.of(chunk(0b10011)))
                .isEqualTo(new ChunkSummary(
                        5,
                        9,
                        2,
                        2,
                        new ChunkSummary.Range(3, 4, 3.5),
                        new ChunkSummary.Range(-6, 2, -2),
                        new ChunkSummary.Range(25, 30, 27.5)));
    }

    @Test
    void theHeatSinkIsNotTheCell() {
        assertThat(ChunkSummary.of(chunk(0b10000)).temperatureC()).isNull();
    }

    private static Chunk chunk(int fittedSensors) {
        return Chunk.of(
                2,
                new Calibration(new Scale(0.5, 1), new Scale(-2, 0), new Scale(1, 0), fittedSensors),
                Totals.ZERO,
                Totals.ZERO,
                List.of(
                        new Sample(5, 4, 3, new int[] {20, 25, 99, 99, 80}),
                        new Sample(9, 6, -1, new int[] {30, 21, 99, 99, 80})));
    }
}
