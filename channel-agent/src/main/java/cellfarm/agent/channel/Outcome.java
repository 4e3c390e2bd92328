package cellfarm.agent.channel;

import cellfarm.core.run.RunState;

/** How a run ended. */
record Outcome(RunState state, String reason) {
    static final Outcome FINISHED = new Outcome(RunState.FINISHED, "");

    static Outcome tripped(String reason) {
        return new Outcome(RunState.TRIPPED, reason);
    }

    /** The same end, made a trip because nobody knows that the current has stopped. */
    Outcome unconfirmed(String why) {
        return tripped("ALARM: the halt is not confirmed (" + why + "); disconnect the cell."
                + (reason.isEmpty() ? "" : " It was halted for " + reason));
    }
}
