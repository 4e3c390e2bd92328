package cellfarm.schema.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A window of a run for plotting, by column. The window is cut into equal buckets, and empty ones are left out.
 *
 * @param timeS the mean time of each bucket's samples
 * @param samples how many each bucket holds
 * @param temperatureC of the hottest sensor on the cell
 */
public record Trace(
        double fromS,
        double toS,
        List<Double> timeS,
        List<Long> samples,
        Band voltageV,
        Band currentA,
        Band temperatureC) {
    /** One quantity in each bucket; null where it was not measured. */
    public record Band(List<@Nullable Double> min, List<@Nullable Double> max, List<@Nullable Double> mean) {}
}
