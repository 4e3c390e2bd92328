package cellfarm.agent.uplink;

import cellfarm.agent.journal.Records;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunRecord;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The orchestrator's part: stores each run's records in sequence, and answers with how far it has got. */
final class Ledger {
    private final Map<Long, Long> stored = new ConcurrentHashMap<>();

    List<Acknowledgement> take(byte[] batch) {
        List<RunRecord> records = RecordBatch.decode(batch);
        for (RunRecord record : records) {
            if (Records.isIntact(record) && record.sequence() == storedOf(record.runId()) + 1) {
                stored.put(record.runId(), record.sequence());
            }
        }
        return records.stream()
                .map(RunRecord::runId)
                .distinct()
                .map(runId -> new Acknowledgement(runId, storedOf(runId)))
                .toList();
    }

    long storedOf(long runId) {
        return stored.getOrDefault(runId, 0L);
    }
}
