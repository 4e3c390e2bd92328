package cellfarm.schema.ingest;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Brief;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.StatementException;

/** The {@link RecordSink} in PostgreSQL. Any number of threads and processes may store at once. */
public final class RecordStore implements RecordSink {
    /** Data exceptions, broken constraints and exceeded limits: trying again cannot help. */
    private static final Pattern BAD_DATA = Pattern.compile("(22|23|54)...");

    private final Database database;

    public RecordStore(Database database) {
        this.database = database;
    }

    /** Stores one channel's records in a transaction of their own; see {@link Receipt#acknowledgements}. */
    public List<Acknowledgement> store(String channel, List<RunRecord> records) {
        return storeAll(List.of(new Delivery(channel, records))).get(0).acknowledgements();
    }

    @Override
    public List<Receipt> storeAll(List<Delivery> deliveries) {
        try {
            return commit(deliveries);
        } catch (StatementException e) {
            if (!(e.getCause() instanceof SQLException cause)
                    || !BAD_DATA.matcher(String.valueOf(cause.getSQLState())).matches()) {
                throw e;
            }
            // One channel's impossible value must not hold up the others.
            return deliveries.size() == 1
                    ? List.of(new Receipt(
                            List.of(), List.of("the database refuses a value, with SQL state " + cause.getSQLState())))
                    : deliveries.stream()
                            .flatMap(one -> storeAll(List.of(one)).stream())
                            .toList();
        }
    }

    private List<Receipt> commit(List<Delivery> deliveries) {
        try (Lookahead ahead = new Lookahead()) {
            return commit(deliveries, readAhead(deliveries, ahead));
        }
    }

    private List<Receipt> commit(List<Delivery> deliveries, Function<RunRecord, Entry> reader) {
        return Brief.transaction(database.jdbi(), sql -> {
            Map<Long, RunProgress> runs = lockRuns(sql, deliveries);
            RecordRows rows = new RecordRows(sql);
            List<Receipt> receipts = new ArrayList<>();
            for (Delivery delivery : deliveries) {
                Latecomers latecomers = new Latecomers(sql, delivery.channel(), rows);
                Delivery inTurn = new Delivery(delivery.channel(), latecomers.sift(delivery.records(), runs));
                receipts.add(latecomers.addTo(take(inTurn, runs, reader, rows::add)));
            }
            runs.values().forEach(rows::add);
            rows.write();
            return receipts;
        });
    }

    /** The rule of {@link #storeAll} without its database, for simulations. */
    public static Receipt sift(Delivery delivery, Map<Long, RunProgress> runs, Consumer<RunRecord> wanted) {
        return take(delivery, runs, Entry::read, entry -> wanted.accept(entry.source()));
    }

    /** Decoding is half the work. A record's damage is told only if its run wants it. */
    private static Function<RunRecord, Entry> readAhead(List<Delivery> deliveries, Lookahead ahead) {
        IdentityHashMap<RunRecord, Supplier<Entry>> entries = new IdentityHashMap<>();
        for (Delivery delivery : deliveries) {
            delivery.records().forEach(record -> entries.put(record, ahead.start(() -> Entry.read(record))));
        }
        return record -> Objects.requireNonNull(entries.get(record)).get();
    }

    private static Receipt take(
            Delivery delivery, Map<Long, RunProgress> runs, Function<RunRecord, Entry> reader, Consumer<Entry> rows) {
        Map<Long, Acknowledgement> acknowledgements = new LinkedHashMap<>();
        Set<String> refusals = new LinkedHashSet<>();
        for (RunRecord record : delivery.records()) {
            RunProgress run = runs.get(record.runId());
            if (run == null || !delivery.channel().equals(run.channel)) {
                refusals.add("run " + record.runId() + " is not on this channel");
                continue;
            }
            if (run.wants(record)) {
                read(record, reader, run, refusals).ifPresent(entry -> {
                    run.add(entry);
                    rows.accept(entry);
                });
            }
            acknowledgements.put(run.runId, new Acknowledgement(run.runId, run.storedSequence));
        }
        return new Receipt(List.copyOf(acknowledgements.values()), List.copyOf(refusals));
    }

    private static Optional<Entry> read(
            RunRecord record, Function<RunRecord, Entry> reader, RunProgress run, Set<String> refusals) {
        try {
            return Optional.of(reader.apply(record));
        } catch (IllegalArgumentException e) {
            refusals.add(run.noteDamage(
                    String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
            return Optional.empty();
        }
    }

    /** In order of id, so that two transactions cannot wait for each other. */
    private static Map<Long, RunProgress> lockRuns(Handle sql, List<Delivery> deliveries) {
        List<Long> ids = deliveries.stream()
                .flatMap(delivery -> delivery.records().stream())
                .map(RunRecord::runId)
                .distinct()
                .toList();
        Map<Long, RunProgress> runs = new LinkedHashMap<>();
        sql.createQuery("""
                        SELECT id, channel, state, reason, stored_sequence, charge_ah, discharge_ah, charge_wh, discharge_wh
                        FROM runs WHERE id = ANY(:ids) AND channel IS NOT NULL ORDER BY id FOR NO KEY UPDATE""")
                .bindArray("ids", Long.class, ids)
                .map((row, context) -> new RunProgress(
                        row.getLong("id"),
                        row.getString("channel"),
                        Stored.constant(RunState.class, row.getString("state")),
                        row.getString("reason"),
                        row.getLong("stored_sequence"),
                        new Totals(
                                row.getDouble("charge_ah"),
                                row.getDouble("discharge_ah"),
                                row.getDouble("charge_wh"),
                                row.getDouble("discharge_wh"))))
                .forEach(run -> runs.put(run.runId, run));
        return runs;
    }
}
