package cellfarm.core.run;

import cellfarm.core.sample.Envelope;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Records in journal order, of one run or several, as they are journalled and sent. See docs/formats.md. */
public final class RecordBatch {
    private static final String NAME = "record batch";
    private static final int VERSION = 1;
    private static final int RECORD_HEADER_BYTES = 2 * Long.BYTES + 1 + Integer.BYTES;
    /** A kind's code is its place here. */
    private static final List<RunRecord.Kind> KINDS = List.of(RunRecord.Kind.CHUNK, RunRecord.Kind.EVENT);

    private RecordBatch() {}

    /** What the record adds to a batch. */
    public static int bytesOf(RunRecord record) {
        return RECORD_HEADER_BYTES + record.payload().length;
    }

    public static byte[] encode(List<RunRecord> records) {
        ByteBuffer body = ByteBuffer.allocate(
                records.stream().mapToInt(RecordBatch::bytesOf).sum());
        for (RunRecord record : records) {
            body.putLong(record.runId())
                    .putLong(record.sequence())
                    .put((byte) KINDS.indexOf(record.kind()))
                    .putInt(record.payload().length)
                    .put(record.payload());
        }
        return Envelope.seal(VERSION, body.array());
    }

    /** Throws {@link IllegalArgumentException}, naming the cause, on damage or an unknown version. */
    public static List<RunRecord> decode(byte[] encoded) {
        ByteBuffer body = Envelope.open(NAME, VERSION, encoded);
        List<RunRecord> records = new ArrayList<>();
        while (body.hasRemaining()) {
            if (body.remaining() < RECORD_HEADER_BYTES) {
                throw Envelope.damaged(NAME, "it ends inside a record");
            }
            long runId = body.getLong();
            long sequence = body.getLong();
            int kind = Byte.toUnsignedInt(body.get());
            int length = body.getInt();
            if (kind >= KINDS.size()) {
                throw Envelope.damaged(NAME, "it holds a record of unknown kind " + kind);
            }
            if (length < 0 || length > body.remaining()) {
                throw Envelope.damaged(NAME, "it ends inside a record");
            }
            byte[] payload = new byte[length];
            body.get(payload);
            records.add(new RunRecord(runId, sequence, KINDS.get(kind), payload));
        }
        return records;
    }
}
