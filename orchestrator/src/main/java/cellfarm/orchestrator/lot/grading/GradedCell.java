package cellfarm.orchestrator.lot.grading;

import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A cell as its tests leave it.
 *
 * @param follows the stage that it may have now, if it is still in the channel of its last test
 */
public record GradedCell(
        int position,
        String serial,
        String cell,
        Grade grade,
        List<String> reasons,
        Map<Measure, Figure> measurements,
        Need need,
        @Nullable Stage follows) {
    public Optional<Double> value(Measure measure) {
        return Optional.ofNullable(measurements.get(measure)).map(Figure::value);
    }
}
