package cellfarm.agent.instrument;

import cellfarm.core.sample.Sample;

/** What a started program brings. Times count from the program's start. */
public sealed interface InstrumentEvent {
    /** A sample. */
    record Sampled(Sample sample) implements InstrumentEvent {}

    /** Samples that were due after {@code fromMicros} and up to {@code toMicros} were garbled or never came. */
    record Missed(long fromMicros, long toMicros, String cause) implements InstrumentEvent {}

    /**
     * The output is off, and the program brings nothing more.
     *
     * @param whole whether it ran to its end and was not halted
     */
    record Ended(long timeMicros, boolean whole) implements InstrumentEvent {}

    /** The instrument reported a fault or misbehaved. Halt it, whatever it claims to have done. */
    record Fault(String message) implements InstrumentEvent {}
}
