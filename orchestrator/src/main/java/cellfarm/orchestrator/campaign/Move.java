package cellfarm.orchestrator.campaign;

/** What a campaign does next about one cell. Choosing needs no input or output, so looking costs no lock. */
enum Move {
    WAIT,
    /** Ask the chamber for the stage's temperature. */
    CLAIM,
    RELEASE,
    SUBMIT,
    UNQUEUE,
    /** Count what an ended run did, and go on or hold the cell. */
    SETTLE,
    BEGIN_STORAGE,
    LEAVE_STORAGE,
    END_STRESS,
    /** Hold a cell whose channel is no longer in its chamber. */
    MISS_CHAMBER,
    CLEAR,
    PAUSE,
    RESUME,
    STOP;

    /** Whether it is an order to a channel, which is sent outside any transaction. */
    boolean isOrder() {
        return this == PAUSE || this == RESUME || this == STOP;
    }
}
