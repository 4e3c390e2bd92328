package cellfarm.orchestrator.lot;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.lot.grading.Comparison;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.lot.grading.Statistic;
import cellfarm.orchestrator.lot.specification.SpecificationReader;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.LotWriter;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.queue.RackTables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jdbi.v3.core.Handle;

/** The farm's lots. A lot is graded again only when its revision has changed. Any thread may call. */
public final class Lots {
    private static final int REMEMBERED = 16;
    private static final int EARLIER_LOTS = 5;
    private static final int LONGEST_REASON = 200;

    private final Farm farm;
    private final Map<Long, Lot> known = new ConcurrentHashMap<>();

    public Lots(Farm farm) {
        this.farm = farm;
    }

    public Optional<Long> idOf(String name) {
        return farm.database().jdbi().withHandle(sql -> LotReader.idOf(sql, name));
    }

    public Standing standing(long id) {
        return farm.database().jdbi().withHandle(sql -> standing(sql, id));
    }

    /** Only before the transaction has written, so that nothing uncommitted is remembered. */
    Standing standing(Handle sql, long id) {
        Lot before = known.get(id);
        StoredLot stored = LotReader.read(sql, id, before == null ? null : before.stored);
        Lot lot = before;
        if (lot == null || lot.stored.revision() != stored.revision()) {
            StoredLot.Definition definition = stored.definition();
            lot = new Lot(
                    stored,
                    before != null
                            ? before.specification
                            : SpecificationReader.read(
                                    definition.name(),
                                    definition.specification(),
                                    name -> Optional.of(definition.cellType())));
            if (known.size() > REMEMBERED) {
                known.clear();
            }
            known.put(id, lot);
        }
        return new Standing(lot, LotReader.seats(sql, id), farm.clock().now());
    }

    /** While no cell can move and nobody else can change the lot. */
    <T> T decide(long id, BiFunction<Handle, Standing, T> change) {
        // A large lot takes a while to grade, and the whole rack would wait for that under the lock.
        standing(id);
        return RackTables.decide(farm.database(), sql -> change.apply(sql, standing(sql, id)));
    }

    public List<Comparison> earlier(Lot lot) {
        return farm.database().jdbi().withHandle(sql -> LotReader.earlier(sql, lot.stored, EARLIER_LOTS)).stream()
                .flatMap(earlier -> Comparison.of(
                        lot.assessment.statistics(),
                        earlier.name(),
                        List.of(Json.read(earlier.statistics(), Statistic[].class)))
                        .stream())
                .toList();
    }

    /** Repeating it is harmless. */
    public void close(long id) {
        decide(id, (sql, standing) -> {
            Lot lot = standing.lot();
            lot.cells().forEach(cell -> requireIdle(lot, cell));
            if (lot.isOpen()) {
                finish(sql, standing);
            }
            return lot;
        });
    }

    public void retest(long id, int position, String reason) {
        if (reason.isBlank() || reason.length() > LONGEST_REASON) {
            throw new BadInputException("the reason must have 1 to " + LONGEST_REASON + " characters");
        }
        decide(id, (sql, standing) -> {
            Lot lot = standing.lot();
            requireIdle(lot, lot.cells().get(position - 1));
            new LotWriter(sql, lot.stored).setAside(position, "retest: " + reason.strip());
            return lot;
        });
    }

    public void mend(long id, String channel) {
        decide(id, (sql, standing) -> {
            Lot lot = standing.lot();
            if (lot.stored.flags().stream().noneMatch(flag -> flag.channel().equals(channel))) {
                throw new BadInputException("lot " + lot.name() + " has not flagged the channel '" + channel + "'");
            }
            new LotWriter(sql, lot.stored).mend(channel, standing.now());
            return lot;
        });
    }

    static void finish(Handle sql, Standing standing) {
        Lot lot = standing.lot();
        new LotWriter(sql, lot.stored).finish(lot.assessment, standing.now());
        LotNotices.finished(sql, lot);
    }

    private static void requireIdle(Lot lot, GradedCell cell) {
        if (lot.hasTestUnderWay(cell)) {
            long run = lot.lastTest(cell).orElseThrow().run();
            throw new BadInputException(
                    "cell " + cell.serial() + " is being tested; wait, or end that with 'cellfarm stop " + run + "'");
        }
    }
}
