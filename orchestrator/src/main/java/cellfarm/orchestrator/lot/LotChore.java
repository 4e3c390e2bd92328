package cellfarm.orchestrator.lot;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.OneByOne;
import cellfarm.orchestrator.chore.Chore;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.lot.EndedTests;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.LotWriter;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.lot.TestResult;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.Handle;

/** Takes each open lot forward: collects results, starts the stage that follows, flags channels and finishes it. */
public final class LotChore implements Chore {
    private final Farm farm;
    private final Lots lots;
    /** Only spares the database: telling again adds nothing. */
    private final Map<Long, Set<String>> told = new HashMap<>();

    public LotChore(Farm farm) {
        this.farm = farm;
        lots = new Lots(farm);
    }

    @Override
    public String name() {
        return "lots";
    }

    /** A cell waits this long between two stages, and its operator with it. */
    @Override
    public Duration interval() {
        return Duration.ofMillis(200);
    }

    @Override
    public boolean step() {
        List<Long> open = farm.database().jdbi().withHandle(LotReader::open);
        told.keySet().retainAll(open);
        new OneByOne()
                .tend(open, id -> {
                    collect(id);
                    advance(id);
                })
                .throwFirstFailure();
        return false;
    }

    private void collect(long id) {
        Map<Long, TestResult> results = farm.database().jdbi().withHandle(sql -> EndedTests.of(sql, id));
        if (!results.isEmpty()) {
            lots.decide(id, (sql, standing) -> {
                results.forEach(new LotWriter(sql, standing.lot().stored)::record);
                return results;
            });
        }
    }

    private void advance(long id) {
        Map<String, RackControl.Live> live = farm.rack().live();
        Standing seen = lots.standing(id);
        Set<String> actions = LotNotices.actions(seen).keySet();
        if (!seen.lot().assessment.biases().isEmpty()
                || !ready(seen, live).isEmpty()
                || isDone(seen)
                || !actions.equals(told.get(id))) {
            told.put(id, lots.decide(id, (sql, standing) -> act(sql, standing, live)));
            farm.rack().wakeScheduler();
        }
    }

    /** Returns the occasions that it has told of. */
    private static Set<String> act(Handle sql, Standing standing, Map<String, RackControl.Live> live) {
        Lot lot = standing.lot();
        if (!lot.isOpen()) {
            return Set.of();
        }
        Map<String, String> actions = LotNotices.actions(standing);
        LotNotices.tell(sql, lot, actions);
        List<GradedCell> ready = ready(standing, live);
        if (!lot.assessment.biases().isEmpty()) {
            LotWriter writer = new LotWriter(sql, lot.stored);
            lot.assessment
                    .biases()
                    .forEach(bias -> writer.flag(
                            new StoredLot.Flag(bias.channel(), bias.cells(), bias.excessOhm(), standing.now(), null)));
        } else if (!ready.isEmpty()) {
            LotWriter writer = new LotWriter(sql, lot.stored);
            for (GradedCell cell : ready) {
                LotTest last = lot.lastTest(cell).orElseThrow();
                writer.start(
                        cell.position(), last.seating(), standing.follows(cell).orElseThrow(), last.channel());
            }
        } else if (isDone(standing)) {
            Lots.finish(sql, standing);
        }
        return actions.keySet();
    }

    private static List<GradedCell> ready(Standing standing, Map<String, RackControl.Live> live) {
        return standing.lot().cells().stream()
                .filter(cell -> standing.follows(cell).isPresent() && Bays.stillHolds(standing, cell, live))
                .toList();
    }

    private static boolean isDone(Standing standing) {
        return standing.cells(Standing.State.DONE).size()
                == standing.lot().cells().size();
    }
}
