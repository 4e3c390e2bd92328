package cellfarm.orchestrator.chamber;

import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.OneByOne;
import cellfarm.orchestrator.chore.Chore;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.ReadingRows;
import cellfarm.schema.queue.RackTables;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jdbi.v3.core.Handle;

/** Sets and reads every chamber, lets its cells soak, and pauses their runs on a fault. */
public final class ChamberChore implements Chore {
    private final Farm farm;
    private final Chambers chambers;
    private final Visits visits = new Visits();

    public ChamberChore(Farm farm) {
        this.farm = farm;
        this.chambers = new Chambers(farm);
    }

    @Override
    public String name() {
        return "chambers";
    }

    /** A simulated calendar does not wait. */
    @Override
    public Duration interval() {
        return farm.clock().equals(Clock.SYSTEM) ? Duration.ofSeconds(2) : Duration.ofMillis(200);
    }

    @Override
    public synchronized boolean step() {
        List<Chamber> all = chambers.all();
        List<CompletableFuture<Visits.Visit>> begun = new ArrayList<>();
        OneByOne each = new OneByOne();
        each.tend(
                all,
                chamber -> RackTables.decide(farm.database(), sql -> prepare(sql, chamber.name()))
                        .filter(ready -> !ready.isManual())
                        .flatMap(ready -> visits.begin(ready, mayDeliver(ready) ? ready.setPointC() : null))
                        .ifPresent(begun::add));
        Visits.awaitBriefly(begun);
        each.tend(all, chamber -> {
            Optional<Visits.Visit> visit = visits.collect(chamber.name());
            RackTables.decide(farm.database(), sql -> tend(sql, chamber.name(), visit))
                    .run();
        });
        each.throwFirstFailure();
        return false;
    }

    @Override
    public synchronized void release() {
        visits.abandon();
    }

    private static Optional<Chamber> prepare(Handle sql, String name) {
        ChamberRows rows = new ChamberRows(sql);
        rows.find(name).ifPresent(chamber -> SetPoints.advance(sql, chamber));
        return rows.find(name);
    }

    /** A controller may come back long after the set point was chosen, and other cells be in the chamber by then. */
    private boolean mayDeliver(Chamber chamber) {
        Double setPointC = chamber.setPointC();
        return setPointC != null
                && !chamber.watch().delivered()
                && farm.database()
                        .jdbi()
                        .withHandle(sql -> SetPoints.objection(sql, chamber, setPointC))
                        .isEmpty();
    }

    /** Returns what is to be done once it has committed. */
    private Runnable tend(Handle sql, String name, Optional<Visits.Visit> visit) {
        ChamberRows rows = new ChamberRows(sql);
        Instant now = farm.clock().now();
        rows.find(name)
                .ifPresent(before -> visit.filter(made -> made.turn() == before.turn())
                        .ifPresent(made -> judge(sql, before, made, now)));
        Chamber chamber = rows.find(name).orElse(null);
        if (chamber == null) {
            return () -> {};
        }
        Map<String, ChannelStatus> heard = chambers.heard();
        Soaking.advance(sql, chamber, heard, now);
        List<Interruptions.Order> orders = Interruptions.decide(sql, chamber, heard);
        return () -> {
            Interruptions.send(farm, chamber, orders);
            farm.rack().wakeScheduler();
        };
    }

    private static void judge(Handle sql, Chamber chamber, Visits.Visit visit, Instant now) {
        ChamberRows rows = new ChamberRows(sql);
        WatlowF4.Display display = visit.display();
        Verdict verdict;
        if (display == null) {
            verdict = Verdict.ofFailure(chamber.watch(), visit.failure(), now);
        } else if (display.inputError() != 0) {
            verdict = Verdict.ofInputError(chamber.watch(), display.inputError(), now);
        } else {
            Double setPointC = chamber.setPointC();
            if (setPointC == null) {
                // Adding a chamber changes nothing in it.
                setPointC = Degrees.rounded(display.setPointC());
                rows.adopt(chamber.name(), setPointC);
            }
            new ReadingRows(sql).add(chamber.name(), display.temperatureC(), now, null);
            verdict = Verdict.of(
                    chamber.watch(), display, setPointC, chamber.setup().toleranceK(), now);
        }
        rows.keepWatch(chamber.name(), verdict.watch());
        if (verdict.fault() != null) {
            SetPoints.trip(sql, chamber, verdict.fault());
        } else if (verdict.arrived()) {
            rows.arrive(chamber.name(), now);
        }
    }
}
