package cellfarm.orchestrator.chamber;

import cellfarm.core.message.ChannelStatus;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import cellfarm.schema.notice.Notices;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Decides when a cell has taken its chamber's temperature. */
final class Soaking {
    /** A few counts of a cell's sensor. */
    private static final double STEADY_K = 0.3;

    private static final Duration OVERDUE = Duration.ofHours(6);

    private Soaking() {}

    /** {@code heard} holds only the channels that speak now. */
    static void advance(Handle sql, Chamber chamber, Map<String, ChannelStatus> heard, Instant now) {
        Double setPointC = chamber.setPointC();
        if (setPointC == null) {
            return;
        }
        StayRows stays = new StayRows(sql);
        for (Stay stay : stays.in(chamber.name())) {
            Optional<String> objection = SetPoints.objection(stay, setPointC);
            if (objection.isPresent()) {
                SetPoints.ask(
                        sql,
                        chamber,
                        "unfit/" + stay.cellId(),
                        "Take cell " + stay.cellId() + " out: " + objection.get());
            } else if (chamber.arrivedAt() != null && chamber.fault() == null && !isSettled(stay)) {
                ChannelStatus status = stay.channel() == null ? null : heard.get(stay.channel());
                Double sensorC = status == null ? null : status.temperatureC();
                boolean sensorless = stay.channel() == null
                        || (status != null && sensorC == null && status.state() != ChannelStatus.State.DISCONNECTED);
                Double judgedC = sensorless ? chamber.temperatureC() : sensorC;
                Stay.Soak soak = next(stay.soak(), judgedC, !sensorless, setPointC, chamber.setup(), now);
                if (!soak.equals(stay.soak())) {
                    stays.keepSoak(stay.cellId(), chamber.turn(), soak);
                }
                reportOverdue(sql, chamber, stay, soak, now);
            }
        }
    }

    private static Instant earliestEnd(Stay.Soak soak, Chamber.Setup setup) {
        return soak.steadySince().plusMillis((long) Math.ceil(1000 * setup.soakS()));
    }

    /** A cell without a sensor of its own goes by the air, which only has to stay within the tolerance. */
    private static Stay.Soak next(
            Stay.@Nullable Soak before,
            @Nullable Double readingC,
            boolean ownSensor,
            double setPointC,
            Chamber.Setup setup,
            Instant now) {
        Instant since = before == null ? now : before.since();
        if (readingC == null || !(Math.abs(readingC - setPointC) <= setup.toleranceK())) {
            return new Stay.Soak(since, null, now, false);
        }
        Stay.Soak steady = before != null
                        && before.steadyC() != null
                        && (!ownSensor || Math.abs(readingC - before.steadyC()) <= STEADY_K)
                ? before
                : new Stay.Soak(since, readingC, now, false);
        return new Stay.Soak(since, steady.steadyC(), steady.steadySince(), !now.isBefore(earliestEnd(steady, setup)));
    }

    private static boolean isSettled(Stay stay) {
        return stay.soak() != null && stay.soak().settled();
    }

    private static void reportOverdue(Handle sql, Chamber chamber, Stay stay, Stay.Soak soak, Instant now) {
        String what = "unsettled/" + stay.cellId();
        if (soak.settled()) {
            Notices.close(sql, chamber.occasion("action/" + what));
        } else if (now.isAfter(
                soak.since().plus(OVERDUE).plusSeconds((long) chamber.setup().soakS()))) {
            SetPoints.ask(
                    sql,
                    chamber,
                    what,
                    "Cell " + stay.cellId() + " does not settle at the temperature of chamber " + chamber.name()
                            + ". Check that it is inside, that its sensor is on it, and that its channel is connected");
        }
    }
}
