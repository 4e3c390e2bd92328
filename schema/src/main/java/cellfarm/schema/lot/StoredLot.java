package cellfarm.schema.lot;

import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.RegimeSource;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A lot as the tables hold it at one revision.
 *
 * @param tests oldest first
 * @param assessment the JSON of a finished lot's grades
 */
public record StoredLot(
        long id,
        long revision,
        Definition definition,
        List<LotTest> tests,
        List<Flag> flags,
        @Nullable Instant finishedAt,
        @Nullable String assessment) {
    /** What never changes. */
    public record Definition(
            String name,
            String specificationName,
            String specification,
            CellType cellType,
            Procedures procedures,
            List<Member> members,
            Instant createdAt) {}

    /** A cell of the lot. Positions count from 1. */
    public record Member(int position, String serial, String cell) {}

    /** The regimes of the stages that the specification needs. */
    public record Procedures(Map<Stage, Procedure> stages) {}

    /** A regime that has passed its dry run. */
    public record Procedure(String name, RegimeSource source, Demands demands, double durationS) {}

    /** A channel that read high across so many cells. */
    public record Flag(
            String channel,
            int cells,
            double excessOhm,
            Instant flaggedAt,
            @Nullable Instant mendedAt) {}

    public boolean isFlagged(String channel) {
        return flags.stream().anyMatch(flag -> flag.channel().equals(channel) && flag.mendedAt() == null);
    }
}
