package cellfarm.orchestrator.lot.grading;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a cell must be put in a channel for.
 *
 * @param trouble what went wrong the last time, with its remedy; or empty
 * @param dueAt not before this
 * @param bestChannel where its first voltage was read, so that the channel's own error cancels
 */
public record Need(
        Kind kind,
        String trouble,
        @Nullable Instant dueAt,
        @Nullable String bestChannel) {
    static final Need NOTHING = of(Kind.NOTHING, "");

    /** The first thing that it lacks. */
    public enum Kind {
        SCREEN,
        SECOND_READING,
        CAPACITY,
        NOTHING
    }

    static Need of(Kind kind, String trouble) {
        return new Need(kind, trouble, null, null);
    }

    public boolean waitsAt(Instant now) {
        return dueAt != null && dueAt.isAfter(now);
    }
}
