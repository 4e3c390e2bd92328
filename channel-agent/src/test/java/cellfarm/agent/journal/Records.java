package cellfarm.agent.journal;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Records whose payload follows from their key, so that a test can tell any mix-up. */
public final class Records {
    private Records() {}

    public static RunRecord of(long runId, long sequence, int bytes) {
        byte[] payload = new byte[bytes];
        new Random((runId << 32) | sequence).nextBytes(payload);
        return new RunRecord(runId, sequence, RunRecord.Kind.CHUNK, payload);
    }

    public static boolean isIntact(RunRecord record) {
        return Arrays.equals(
                record.payload(),
                of(record.runId(), record.sequence(), record.payload().length).payload());
    }

    /** The sequences in a backlog, each checked. */
    static List<Long> sequencesIn(Backlog backlog) throws IOException {
        List<Long> sequences = new ArrayList<>();
        long position = backlog.start();
        while (position < backlog.end()) {
            Backlog.Page page = backlog.read(position);
            assertThat(page.records()).allMatch(Records::isIntact);
            page.records().forEach(record -> sequences.add(record.sequence()));
            position = page.end();
        }
        return sequences;
    }
}
