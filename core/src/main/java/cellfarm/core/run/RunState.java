package cellfarm.core.run;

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

    public boolean hasEnded() {
        return this == FINISHED || this == STOPPED || this == TRIPPED || this == FAILED;
    }
}
