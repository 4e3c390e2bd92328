package cellfarm.agent.channel;

/** Why a run's output is off although it has not ended. */
record Pause(Kind kind, String reason) {
    /** What it waits for. */
    enum Kind {
        PERSON,
        /** A person, who has been told why going on may be wrong and can overrule that. */
        DOUBT,
        /** The instrument, after the agent or its cable was gone. */
        OUTAGE,
        /** Room in the journal. */
        JOURNAL
    }

    boolean endsByItself() {
        return kind == Kind.OUTAGE || kind == Kind.JOURNAL;
    }

    static Pause doubting(String doubt) {
        return new Pause(Kind.DOUBT, doubt + ". Look at the channel, then resume or stop the run");
    }
}
