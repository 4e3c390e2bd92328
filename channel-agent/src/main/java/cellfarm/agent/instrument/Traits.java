package cellfarm.agent.instrument;

/**
 * How a kind of instrument differs in ways that the agent must allow for.
 *
 * @param stopsByItself whether a program ends when the agent has died
 * @param sourcesVoltage whether it is a voltage source with a limit on the current: a hold then regulates both ways,
 *     and a current tapers at the program's {@link Program.Backstop#stepMaxV} or {@link Program.Backstop#stepMinV}
 * @param noisy whether counts that repeat show a frozen converter
 * @param idleLookMicros how often a cell at rest is measured
 */
public record Traits(boolean stopsByItself, boolean sourcesVoltage, boolean noisy, long idleLookMicros) {
    public static final Traits SELF_TIMED = new Traits(true, false, true, 1_000_000);
}
