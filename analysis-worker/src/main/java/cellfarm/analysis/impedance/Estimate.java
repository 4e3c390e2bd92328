package cellfarm.analysis.impedance;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a record gave. A frequency that could not be measured has a warning and no point.
 *
 * @param distortion null when the excitation leaves no line empty
 */
public record Estimate(
        List<ImpedancePoint> points,
        List<String> warnings,
        @Nullable Distortion distortion) {
    static Estimate none(String reason) {
        return new Estimate(List.of(), List.of(reason), null);
    }

    public Estimate withWarnings(List<String> more) {
        return new Estimate(
                points,
                Stream.concat(warnings.stream(), more.stream()).distinct().toList(),
                distortion);
    }
}
