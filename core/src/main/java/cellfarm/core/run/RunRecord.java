package cellfarm.core.run;

/**
 * The unit that is journalled, sent, stored and acknowledged. Its key, (run, sequence), makes a resend harmless.
 *
 * @param sequence counts from 1 within the run, without holes
 * @param payload an encoded chunk, or an event as JSON
 */
@SuppressWarnings("ArrayRecordComponent") // Opaque bytes, passed on and never compared.
public record RunRecord(long runId, long sequence, Kind kind, byte[] payload) {
    /** What the payload is. */
    public enum Kind {
        CHUNK,
        EVENT
    }
}
