package cellfarm.core.campaign;

import cellfarm.core.input.Problem;
import cellfarm.core.regime.RegimeSource;
import java.util.List;
import java.util.Map;

/**
 * A regime that was written from a campaign file.
 *
 * @param lines for each line of the regime, the campaign file's line that it came from
 */
public record Procedure(RegimeSource source, List<Integer> lines) {
    /** The blocks that tag a campaign's data. */
    public static final String REFERENCE = "reference";

    public static final String PREPARATION = "preparation";
    public static final String STRESS = "stress";

    /** A stress, for so many cycles or so long, whichever ends first. */
    public RegimeSource lasting(Bout bout) {
        return new RegimeSource(
                source.fileName(),
                source.text(),
                source.files(),
                Map.of("cycles", Integer.toString(bout.cycles()), "time", (long) Math.ceil(bout.timeS()) + " s"));
    }

    /** A reference test that first rests, for a cell that comes from a chamber to a channel in none. */
    public RegimeSource settling() {
        return new RegimeSource(source.fileName(), source.text(), source.files(), Map.of("settles", "true"));
    }

    /** The regime's problem, at the line of the campaign file. */
    Problem inCampaign(Problem problem) {
        return new Problem(lines.get(Math.min(Math.max(problem.line(), 1), lines.size()) - 1), problem.message());
    }
}
