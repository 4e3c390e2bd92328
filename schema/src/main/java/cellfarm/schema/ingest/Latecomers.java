package cellfarm.schema.ingest;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Takes one channel's records that a restored database has no place for, because the agent has already dropped what
 * lies between. Refusing them would fill its journal for ever. A run that the backup knew goes on after a gap, at the
 * first record that can be understood; all else is kept as strays.
 */
final class Latecomers {
    private record Awaited(
            @Nullable Long storedSequence,
            @Nullable Long offeredSequence,
            @Nullable Long takenSequence) {}

    private final Handle sql;
    private final String channel;
    private final RecordRows rows;
    private final List<Acknowledgement> acknowledgements = new ArrayList<>();

    Latecomers(Handle sql, String channel, RecordRows rows) {
        this.sql = sql;
        this.channel = channel;
        this.rows = rows;
    }

    /** Returns the records that are left for the usual rule. Those that follow on cost no query. */
    List<RunRecord> sift(List<RunRecord> records, Map<Long, RunProgress> runs) {
        List<RunRecord> left = new ArrayList<>(records.size());
        records.stream()
                .collect(Collectors.groupingBy(RunRecord::runId, LinkedHashMap::new, Collectors.toList()))
                .forEach((runId, ofRun) -> {
                    RunProgress known = runs.get(runId);
                    RunProgress run = known != null && known.channel.equals(channel) ? known : null;
                    boolean followsOn = run != null && ofRun.get(0).sequence() <= run.storedSequence + 1;
                    Optional<Awaited> awaited = followsOn ? Optional.empty() : awaited(runId, run);
                    left.addAll(awaited.map(found -> take(found, ofRun, run)).orElse(ofRun));
                });
        return left;
    }

    RecordSink.Receipt addTo(RecordSink.Receipt receipt) {
        return new RecordSink.Receipt(
                Stream.concat(acknowledgements.stream(), receipt.acknowledgements().stream())
                        .toList(),
                receipt.refusals());
    }

    private Optional<Awaited> awaited(long runId, @Nullable RunProgress run) {
        if (run == null) {
            sql.execute("""
                    INSERT INTO awaited_runs (run_id, channel)
                    SELECT ?, ? WHERE ? < (SELECT max(first_run_id) FROM restores) ON CONFLICT DO NOTHING""", runId, channel, runId);
        }
        return sql.select("SELECT * FROM awaited_runs WHERE run_id = ? AND channel = ? FOR UPDATE", runId, channel)
                .map((row, context) -> new Awaited(
                        row.getObject("stored_sequence", Long.class),
                        row.getObject("offered_sequence", Long.class),
                        row.getObject("taken_sequence", Long.class)))
                .findOne()
                // Once a run has moved on since the restore, a hole is only a batch that went missing on its way.
                .filter(found -> run == null || Long.valueOf(run.storedSequence).equals(found.storedSequence()));
    }

    private List<RunRecord> take(Awaited awaited, List<RunRecord> records, @Nullable RunProgress run) {
        long runId = records.get(0).runId();
        long firstSequence = records.get(0).sequence();
        Long before = awaited.takenSequence();
        // An agent that hears nothing goes back to the first record it has. One that is offered once may not be that.
        if (before == null && firstSequence > 1 && !Long.valueOf(firstSequence).equals(awaited.offeredSequence())) {
            update("offered_sequence = least(offered_sequence, ?)", firstSequence, runId);
            return List.of();
        }
        long taken = before == null ? firstSequence - 1 : before;
        for (int index = 0; index < records.size(); index++) {
            RunRecord record = records.get(index);
            if (record.sequence() != taken + 1) {
                continue;
            }
            if (run != null && new Rejoining(sql, run, rows).at(record)) {
                return records.subList(index, records.size());
            }
            sql.execute(
                    "INSERT INTO stray_records VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                    runId,
                    channel,
                    record.sequence(),
                    Json.nameOf(record.kind()),
                    record.payload());
            taken++;
        }
        update("taken_sequence = ?", taken, runId);
        acknowledgements.add(new Acknowledgement(runId, taken));
        return List.of();
    }

    private void update(String assignment, long value, long runId) {
        sql.execute(
                "UPDATE awaited_runs SET " + assignment + " WHERE run_id = ? AND channel = ?", value, runId, channel);
    }
}
