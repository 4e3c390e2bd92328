package cellfarm.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.sample.Envelope;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RecordBatchTest {
    @Property(seed = "1", tries = 100)
    void keepsRecordsInOrder(@ForAll long runId, @ForAll long sequence, @ForAll byte[] payload) {
        List<RunRecord> records = List.of(
                new RunRecord(runId, sequence, RunRecord.Kind.CHUNK, payload),
                new RunRecord(runId + 1, 1, RunRecord.Kind.EVENT, new byte[0]));
        assertThat(RecordBatch.decode(RecordBatch.encode(records)))
                .usingRecursiveComparison()
                .isEqualTo(records);
    }

    @Test
    void versionOneKeepsItsLayout() {
        byte[] body = HexFormat.of().parseHex("0000000000000007" + "0000000000000002" + "01" + "00000002" + "7b7d");
        assertThat(RecordBatch.encode(List.of(new RunRecord(7, 2, RunRecord.Kind.EVENT, new byte[] {'{', '}'}))))
                .isEqualTo(Envelope.seal(1, body));
    }

    @Test
    void refusesALengthThatTheBytesDoNotHold() {
        byte[] body = HexFormat.of().parseHex("0000000000000007" + "0000000000000002" + "00" + "7fffffff");
        assertThatThrownBy(() -> RecordBatch.decode(Envelope.seal(1, body))).hasMessageContaining("inside a record");
        assertThatThrownBy(() -> RecordBatch.decode(Envelope.seal(9, body))).hasMessageContaining("version 9");
    }
}
