package cellfarm.orchestrator.chamber;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Topic;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.ReadingRows;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.queue.RackTables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.HandleConsumer;

/**
 * What people and campaigns ask of chambers. It touches only the database, inside the caller's transaction if there is
 * one, and {@link ChamberChore} does the rest. Every refusal is a {@link BadInputException}.
 */
public final class Chambers {
    private static final int MAX_CHAMBERS = 200;
    private static final int MAX_REQUESTS = 100;
    private static final Duration SILENT_AFTER = Duration.ofSeconds(10);

    /** Whether a cell has the temperature that it asked for. */
    public record Readiness(Stay.State state, String reason) {
        public boolean ready() {
            return state == Stay.State.READY;
        }
    }

    private final Farm farm;

    public Chambers(Farm farm) {
        this.farm = farm;
    }

    public List<Chamber> all() {
        return read(sql -> new ChamberRows(sql).all());
    }

    public Optional<Chamber> find(String name) {
        return read(sql -> new ChamberRows(sql).find(name));
    }

    public List<ChamberView> describe(List<Chamber> chambers) {
        Map<String, ChannelStatus> heard = heard();
        return read(sql -> chambers.stream()
                .map(chamber -> ChamberView.of(sql, chamber, heard))
                .toList());
    }

    /** Adds a chamber, or replaces the set-up and the channels of the one with this name. */
    public void add(String name, Chamber.Setup setup, List<String> channels) {
        if (!Topic.NAME.matcher(name).matches()) {
            throw new BadInputException(
                    "a chamber's name is a short word of letters, digits, dots, - and _, such as oven-1");
        }
        if (!(setup.minC() < setup.maxC())) {
            throw new BadInputException("a chamber's lowest temperature must be below its highest");
        }
        change(sql -> {
            ChamberRows rows = new ChamberRows(sql);
            checkAmong(
                    rows.all().stream()
                            .filter(other -> !other.name().equals(name))
                            .toList(),
                    setup);
            Optional<Chamber> before = rows.find(name);
            List<Long> held = rows.heldRuns(name);
            rows.put(name, setup, channels);
            refuseToFree(rows.outsideChambers(held), name);
            before.filter(old -> !old.setup().address().equals(setup.address()))
                    .ifPresent(old -> SetPoints.begin(sql, rows.require(name), old.setPointC()));
        });
    }

    /** Forgets it, and leaves its controller and its paused runs as they are. */
    public void remove(String name) {
        change(sql -> {
            ChamberRows rows = new ChamberRows(sql);
            rows.require(name);
            refuseIfClaimed(sql, name);
            refuseToFree(rows.heldRuns(name), name);
            rows.remove(name);
        });
    }

    /** Puts a cell that is on no channel in the chamber. Loading it on a channel elsewhere takes it out. */
    public void store(String cellId, String name) {
        change(sql -> {
            Chamber chamber = new ChamberRows(sql).require(name);
            StayRows stays = new StayRows(sql);
            if (stays.of(cellId).filter(stay -> stay.chamber().equals(name)).isEmpty()) {
                sql.savepoint("unstored");
                stays.store(cellId, name);
                Optional<String> objection = Optional.ofNullable(chamber.setPointC())
                        .flatMap(setPointC ->
                                SetPoints.objection(stays.of(cellId).orElseThrow(), setPointC));
                if (objection.isPresent()) {
                    // The caller may go on with its transaction.
                    sql.rollbackToSavepoint("unstored");
                    throw new BadInputException(objection.get());
                }
            }
        });
    }

    public void takeOut(String cellId) {
        change(sql -> new StayRows(sql).takeOut(cellId));
    }

    /**
     * Claims a temperature for the cell, in whichever chamber it is. The chamber goes there when no other cell needs the
     * present one, and stays until the cell asks for another, is released or leaves. Ask again until it is ready.
     */
    public Readiness ask(String cellId, double temperatureC) {
        Double wantedC = Degrees.rounded(temperatureC);
        return RackTables.decide(farm.database(), sql -> {
            StayRows stays = new StayRows(sql);
            Stay stay = stays.of(cellId).orElse(null);
            if (stay == null) {
                return new Readiness(Stay.State.NO_CHAMBER, "cell " + cellId + " is in no chamber");
            }
            Chamber chamber = new ChamberRows(sql).require(stay.chamber());
            if (!wantedC.equals(stay.wantedC())) {
                SetPoints.check(sql, chamber, wantedC);
                stays.claim(cellId, wantedC);
                stay = stays.of(cellId).orElseThrow();
            }
            return new Readiness(stay.state(), stay.reason());
        });
    }

    public void release(String cellId) {
        change(sql -> new StayRows(sql).release(cellId));
    }

    /** A person's set point. It follows the runs submitted so far, and later ones follow it. */
    public void set(String name, double temperatureC) {
        change(sql -> {
            ChamberRows rows = new ChamberRows(sql);
            if (settable(sql, name, temperatureC).requestedC().size() >= MAX_REQUESTS) {
                throw new BadInputException("chamber " + name + " already has " + MAX_REQUESTS + " set points waiting");
            }
            rows.request(name, Degrees.rounded(temperatureC));
            SetPoints.advance(sql, rows.require(name));
        });
    }

    /** Waits for nobody: runs under way pause until their cells have settled. */
    public void setNow(String name, double temperatureC) {
        change(sql -> {
            Chamber chamber = settable(sql, name, temperatureC);
            Interruptions.begin(sql, chamber, heard());
            SetPoints.begin(sql, chamber, Degrees.rounded(temperatureC));
        });
    }

    /** Drops the set points that wait. */
    public void cancel(String name) {
        change(sql -> new ChamberRows(sql).dropRequests(name, MAX_REQUESTS));
    }

    /** A person's reading of a manual chamber. One that is off, after the chamber was right, is a fault. */
    public void confirm(String name, double temperatureC, String who) {
        change(sql -> {
            ChamberRows rows = new ChamberRows(sql);
            Chamber chamber = rows.require(name);
            Double setPointC = chamber.setPointC();
            if (!chamber.isManual() || setPointC == null) {
                throw new BadInputException("chamber " + name + " has nothing to confirm: "
                        + (chamber.isManual() ? "give it a set point first" : "the farm reads its controller"));
            }
            Instant now = farm.clock().now();
            String off = Degrees.text(temperatureC) + ", away from its set point of " + Degrees.text(setPointC);
            if (Math.abs(temperatureC - setPointC) <= chamber.setup().toleranceK()) {
                rows.arrive(name, now);
                Notices.close(sql, chamber.occasion("action/confirm"));
            } else if (chamber.arrivedAt() == null) {
                throw new BadInputException(
                        "chamber " + name + " is still at " + off + "; confirm it once it is there");
            } else {
                SetPoints.trip(sql, chamber, who + " found it at " + off);
            }
            new ReadingRows(sql).add(name, temperatureC, now, who);
        });
    }

    /** Releases a fault. The set point is delivered again, and the paused runs go on once their cells have settled. */
    public void clear(String name) {
        change(sql -> {
            ChamberRows rows = new ChamberRows(sql);
            Chamber chamber = rows.require(name);
            if (chamber.fault() == null) {
                return;
            }
            if (chamber.watch().failure() != null) {
                throw new BadInputException(
                        "chamber " + name + " is not mended: " + chamber.watch().failure());
            }
            if (chamber.setPointC() != null) {
                SetPoints.check(sql, chamber, chamber.setPointC());
            }
            rows.unlatch(name);
            SetPoints.begin(sql, chamber, chamber.setPointC());
        });
    }

    /** The channels that speak now. */
    Map<String, ChannelStatus> heard() {
        Instant oldest = Instant.now().minus(SILENT_AFTER);
        return farm.rack().live().values().stream()
                .filter(live -> live.connected() && live.heardAt().isAfter(oldest))
                .map(RackControl.Live::status)
                .collect(Collectors.toMap(ChannelStatus::channel, status -> status));
    }

    private static Chamber settable(Handle sql, String name, double temperatureC) {
        Chamber chamber = new ChamberRows(sql).require(name);
        SetPoints.check(sql, chamber, Degrees.rounded(temperatureC));
        refuseIfClaimed(sql, name);
        return chamber;
    }

    private static void refuseToFree(List<Long> heldRuns, String name) {
        if (!heldRuns.isEmpty()) {
            throw new BadInputException("runs " + heldRuns + " wait for chamber " + name
                    + ", and without it would start at any temperature; stop them first");
        }
    }

    private static void refuseIfClaimed(Handle sql, String name) {
        for (Stay stay : new StayRows(sql).in(name)) {
            if (stay.wantedC() != null) {
                throw new BadInputException("a campaign needs chamber " + name + " at " + Degrees.text(stay.wantedC())
                        + " for cell " + stay.cellId() + "; stop the campaign first");
            }
        }
    }

    private static void checkAmong(List<Chamber> others, Chamber.Setup setup) {
        if (others.size() >= MAX_CHAMBERS) {
            throw new BadInputException("a farm has at most " + MAX_CHAMBERS + " chambers");
        }
        if (setup.kind() == Chamber.Kind.MANUAL) {
            return;
        }
        ModbusAddress address = ModbusAddress.parse(setup.address());
        for (Chamber other : others) {
            if (!other.isManual()
                    && address.isSameController(
                            ModbusAddress.parse(other.setup().address()))) {
                throw new BadInputException("chamber " + other.name() + " already has that controller");
            }
        }
    }

    private <T> T read(HandleCallback<T, RuntimeException> query) {
        return farm.database().jdbi().withHandle(query);
    }

    private void change(HandleConsumer<RuntimeException> change) {
        RackTables.change(farm.database(), change);
    }
}
