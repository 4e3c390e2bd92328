package cellfarm.core.run;

import java.util.EnumSet;
import java.util.Set;

/** Where a run stands. */
public enum RunState {
    /** Waiting for a channel. */
    QUEUED,
    /** Given to a channel, which has not yet said that it started. */
    ASSIGNED,
    RUNNING,
    /** The output is off, and the run can go on. */
    PAUSED,
    FINISHED,
    /** Ended by a person. */
    STOPPED,
    /** Ended by a safety check. The channel stays latched until a person clears it. */
    TRIPPED,
    /** Could not start or go on, for a reason other than the cell's safety. */
    FAILED;

    /** The table of transitions. No ended run goes on. */
    public Set<RunState> successors() {
        return switch (this) {
            case QUEUED -> EnumSet.of(ASSIGNED, STOPPED);
            case ASSIGNED -> EnumSet.of(QUEUED, RUNNING, STOPPED, FAILED);
            case RUNNING -> EnumSet.of(PAUSED, FINISHED, STOPPED, TRIPPED, FAILED);
            case PAUSED -> EnumSet.of(RUNNING, FINISHED, STOPPED, TRIPPED, FAILED);
            case FINISHED, STOPPED, TRIPPED, FAILED -> EnumSet.noneOf(RunState.class);
        };
    }

    public boolean canBecome(RunState next) {
        return successors().contains(next);
    }

    public boolean hasEnded() {
        return successors().isEmpty();
    }
}
