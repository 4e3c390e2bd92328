package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.Recovery;
import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.journal.Journal;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.KeptBench;
import cellfarm.core.campaign.Campaign;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.campaign.Task;
import cellfarm.schema.Database;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import cellfarm.schema.queue.RackTables;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import cellfarm.simulator.cell.Ageing;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.chamber.SimulatedChamber;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Cells, benches and chambers on one calendar. Each bench runs ahead by itself while it has a run; when none has, the
 * calendar and everything else catch up. All that a restart needs is in the data folder, or follows from the database.
 */
final class SimulatedLab implements AutoCloseable {
    private static final String FILE = "simulated-lab.json";
    private static final double ROOM_C = 23;
    private static final double ARRIVAL_SOC = 0.3;

    /** Of the logarithm of a cell's rate of ageing. */
    private static final double RATE_SPREAD = 0.03;

    /**
     * What the lab holds.
     *
     * @param chambers how many channels stand in each
     */
    record Setting(Campaign campaign, Ageing ageing, Map<String, Integer> chambers, long seed, double speed) {}

    record Saved(Instant now, Map<String, SimulatedCell.State> cells) {}

    private final Setting setting;
    private final DataFolder data;
    private final Database database;
    private final Map<String, SimulatedCell> cells = new LinkedHashMap<>();
    private final Map<String, SimulatedBench> benches = new LinkedHashMap<>();
    private final Map<String, SimulatedChamber> chambers = new LinkedHashMap<>();
    private final Map<String, String> chamberOfChannel = new LinkedHashMap<>();
    private volatile Instant now;

    final Clock calendar = new Clock() {
        @Override
        public long monotonicMicros() {
            return ChronoUnit.MICROS.between(Instant.EPOCH, now);
        }

        @Override
        public Instant now() {
            return now;
        }
    };

    SimulatedLab(Setting setting, DataFolder data, Database database) {
        this.setting = setting;
        this.data = data;
        this.database = database;
        Saved saved = data.read(FILE)
                .map(json -> Json.read(json, Saved.class))
                .orElse(new Saved(Instant.now().truncatedTo(ChronoUnit.SECONDS), Map.of()));
        now = saved.now();
        SplittableRandom random = new SplittableRandom(setting.seed());
        for (String id : setting.campaign().cells()) {
            SimulatedCell cell = SimulatedCells.create(setting.campaign().cellType(), random.nextLong(), ARRIVAL_SOC);
            cell.ageBy(setting.ageing().faster(Math.exp(RATE_SPREAD * random.nextGaussian())));
            Optional.ofNullable(saved.cells().get(id)).ifPresent(cell::restore);
            cells.put(id, cell);
        }
        database.jdbi()
                .useHandle(sql -> new TreeMap<>(setting.chambers()).forEach((name, count) -> {
                    Optional<Chamber> known = new ChamberRows(sql).find(name);
                    chambers.put(
                            name,
                            SimulatedChamber.start(
                                    calendar, known.map(Chamber::setPointC).orElse(ROOM_C)));
                    for (int index = 0; index < count; index++) {
                        String channel = SimulatedRack.channelName(benches.size());
                        SimulatedCell cell =
                                RackTables.cellOn(sql, channel).map(cells::get).orElseGet(this::dummy);
                        benches.put(channel, new SimulatedBench(cell, 1, random.nextLong(), now, setting.speed()));
                        chamberOfChannel.put(channel, name);
                    }
                    // Its port is new, and the farm must not knock at the old one.
                    known.ifPresent(chamber -> register(sql, name, chamber.channels()));
                }));
    }

    static boolean isKeptIn(DataFolder data) {
        return data.read(FILE).isPresent();
    }

    List<HostedChannel> channels() {
        List<HostedChannel> hosted = new ArrayList<>();
        benches.forEach((name, bench) -> hosted.add(new HostedChannel(
                name,
                Amplifier.nominal(bench.link(0), bench.clock()),
                bench.clock(),
                null,
                Recovery.DEFAULT,
                setting.speed(),
                journal -> kept(journal, bench))));
        return hosted;
    }

    /** Once the channels have joined the farm. */
    void registerChambers() {
        RackTables.change(
                database,
                sql -> chambers.keySet()
                        .forEach(name -> register(
                                sql,
                                name,
                                benches.keySet().stream()
                                        .filter(channel -> name.equals(chamberOfChannel.get(channel)))
                                        .toList())));
        pass(Duration.ofSeconds(1));
    }

    /** Does with the cell what a person would. Only while no run is active. */
    void carryOut(Task task) {
        SimulatedCell cell = requireNonNull(cells.get(task.cell()));
        benches.values().stream().filter(bench -> bench.cell().equals(cell)).forEach(bench -> bench.swap(dummy()));
        if (task.kind() == Task.Kind.LOAD) {
            requireNonNull(benches.get(task.channel())).swap(cell);
        }
    }

    /**
     * Brings all to the time of the foremost bench, and on by so much. False while a run is active. The rack's lock keeps
     * any from starting meanwhile, on a bench whose time would leap under it.
     */
    boolean pass(Duration time) {
        return RackTables.decide(database, sql -> {
            if (benches.keySet().stream()
                    .anyMatch(channel -> RackTables.activeRunOn(sql, channel).isPresent())) {
                return false;
            }
            Instant before = now;
            now = benches.values().stream()
                    .map(bench -> bench.clock().now())
                    .reduce(now, (one, other) -> one.isAfter(other) ? one : other)
                    .plus(time)
                    .truncatedTo(ChronoUnit.MILLIS);
            Set<SimulatedCell> loaded = new HashSet<>();
            benches.forEach((channel, bench) -> {
                loaded.add(bench.cell());
                bench.cell().setAmbientC(airC(chamberOfChannel.get(channel)));
                bench.advance(Duration.between(bench.clock().now(), now));
            });
            Map<String, SimulatedCell.State> states = new HashMap<>();
            cells.forEach((id, cell) -> {
                if (!loaded.contains(cell)) {
                    cell.setAmbientC(
                            airC(new StayRows(sql).of(id).map(Stay::chamber).orElse(null)));
                    cell.advanceAtCurrent(0, Duration.between(before, now).toMillis() / 1e3);
                }
                states.put(id, cell.snapshot());
            });
            data.write(FILE, Json.toText(new Saved(now, states)));
            return true;
        });
    }

    @Override
    public void close() {
        chambers.values().forEach(SimulatedChamber::close);
    }

    private double airC(@Nullable String chamber) {
        return chamber == null ? ROOM_C : requireNonNull(chambers.get(chamber)).temperatureC();
    }

    private void register(Handle sql, String name, List<String> channels) {
        new ChamberRows(sql)
                .put(
                        name,
                        Chamber.Setup.watlow(requireNonNull(chambers.get(name)).address(), 0, 80),
                        channels);
    }

    /** A bench cannot stand empty. */
    private SimulatedCell dummy() {
        return SimulatedCells.nominal(setting.campaign().cellType(), ARRIVAL_SOC);
    }

    /** A checkpoint from before the lab was last saved may be of another cell. */
    private Journal kept(Journal journal, SimulatedBench bench) {
        SimulatedCell.State saved = bench.cell().snapshot();
        Journal kept = KeptBench.restoring(journal, bench);
        if (!bench.clock().now().isAfter(now)) {
            bench.cell().restore(saved);
            bench.setNow(now);
        }
        return kept;
    }
}
