package cellfarm.orchestrator.chamber;

import cellfarm.schema.chamber.Chamber.Watch;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one visit to a controller means, given the visits before it. No input or output.
 *
 * @param arrived whether the air is at the set point now
 */
record Verdict(Watch watch, boolean arrived, @Nullable String fault) {
    /** Long enough for a network to hiccup. */
    private static final Duration SILENCE = Duration.ofSeconds(30);

    private static final int FAILURES = 3;
    /** Long enough to open the door. */
    private static final Duration EXCURSION = Duration.ofMinutes(2);

    private static final Duration STALL = Duration.ofMinutes(30);
    private static final double PROGRESS_K = 0.5;
    /** No open door does this, so it is a fault at once. */
    private static final double RUNAWAY_K = 10;

    static Verdict ofFailure(Watch before, String failure, Instant now) {
        Instant since = before.failures() == 0 ? now : Objects.requireNonNullElse(before.troubleSince(), now);
        int failures = Math.min(FAILURES, before.failures() + 1);
        return new Verdict(
                new Watch(before.delivered(), failure, failures, since, before.nearestK(), before.nearestAt()),
                false,
                failures == FAILURES && hasLasted(since, SILENCE, now) ? failure : null);
    }

    static Verdict ofInputError(Watch before, int code, Instant now) {
        String failure = "its controller reports input error " + code + "; check the chamber's sensor";
        // The controller did answer, so the set point is not written over and over while someone works on it.
        return new Verdict(
                new Watch(true, failure, FAILURES, now, before.nearestK(), before.nearestAt()), false, failure);
    }

    /** The air must approach the set point until it is there, and never fall back from the nearest it has been. */
    static Verdict of(Watch before, WatlowF4.Display display, double setPointC, double toleranceK, Instant now) {
        double offK = Math.abs(display.temperatureC() - setPointC);
        Instant nearestAt = before.nearestAt();
        double nearestK = before.nearestK();
        if (nearestAt == null || offK <= nearestK - PROGRESS_K || offK <= toleranceK) {
            nearestAt = now;
            nearestK = Math.max(offK, toleranceK);
        }
        Instant strayedAt = offK <= nearestK + toleranceK
                ? null
                : before.failures() > 0 ? now : Objects.requireNonNullElse(before.troubleSince(), now);
        String where = "it is at " + Degrees.text(display.temperatureC());
        String wanted = Degrees.text(setPointC);
        String fault = null;
        // Half a count of the controller, and half a step of the farm's own rounding.
        if (Math.abs(display.setPointC() - setPointC) > display.resolutionK() / 2 + 0.051) {
            fault = "its controller is set to " + Degrees.text(display.setPointC()) + ", not " + wanted;
        } else if (strayedAt != null && (hasLasted(strayedAt, EXCURSION, now) || offK > nearestK + RUNAWAY_K)) {
            fault = where + ", away from its set point of " + wanted;
        } else if (offK > toleranceK && hasLasted(nearestAt, STALL, now)) {
            fault = where + " and comes no nearer to its set point of " + wanted;
        }
        return new Verdict(
                new Watch(true, null, 0, strayedAt, nearestK, nearestAt), fault == null && offK <= toleranceK, fault);
    }

    private static boolean hasLasted(Instant since, Duration span, Instant now) {
        return !now.isBefore(since.plus(span));
    }
}
