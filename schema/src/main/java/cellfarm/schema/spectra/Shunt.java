package cellfarm.schema.spectra;

import java.time.Instant;
import java.util.List;

/** A row of lead_corrections: a known resistance as a channel measured it. With no points it ends the correction. */
public record Shunt(
        long id, String channel, long fromRunId, double shuntOhm, List<Shunt.Point> points, Instant createdAt) {
    /** As measured, with the leads in it. */
    public record Point(double frequencyHz, double realOhm, double imagOhm, double sigmaOhm) {}
}
