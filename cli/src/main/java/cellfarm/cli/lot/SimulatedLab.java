package cellfarm.cli.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.Recovery;
import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.journal.Journal;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.KeptBench;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import cellfarm.simulator.cell.SimulatedCell;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Benches, a shelf of cells and a calendar. Each bench has its own clock, and a cell rests from when it left one bench
 * until the time of the next. Every move is noted in a folder, so that a demo carries on after a kill.
 */
final class SimulatedLab implements Clock {
    /** A cell's last move: into a channel, or onto the shelf when that is null. */
    private record Move(@Nullable String channel, Instant at, SimulatedCell.State state) {}

    private final DataFolder folder;
    private final Map<String, PlantedLot.Planted> cells = new LinkedHashMap<>();
    private final Map<String, SimulatedBench> benches = new LinkedHashMap<>();
    private final Map<String, Move> moves = new HashMap<>();
    private final Map<String, Double> dirtOhm = new HashMap<>();
    private final List<HostedChannel> channels = new ArrayList<>();

    SimulatedLab(List<PlantedLot.Planted> delivery, int channelCount, double speed, DataFolder folder) {
        this.folder = folder;
        for (PlantedLot.Planted planted : delivery) {
            cells.put(planted.serial(), planted);
            folder.read(planted.serial())
                    .map(json -> Json.read(json, Move.class))
                    .ifPresent(move -> {
                        planted.cell().restore(move.state());
                        moves.put(planted.serial(), move);
                    });
        }
        Instant start = moves.values().stream()
                .map(Move::at)
                .max(Comparator.naturalOrder())
                .orElseGet(Clock.SYSTEM::now);
        for (int index = 0; index < channelCount; index++) {
            String name = SimulatedRack.channelName(index);
            Optional<String> seated = seatedIn(name);
            SimulatedBench bench =
                    new SimulatedBench(seated.map(this::cell).orElseGet(PlantedLot::dummy), 1, index, start, speed);
            benches.put(name, bench);
            channels.add(new HostedChannel(
                    name,
                    Amplifier.nominal(bench.link(0), bench.clock()),
                    bench.clock(),
                    null,
                    Recovery.DEFAULT,
                    speed,
                    journal -> restoring(journal, bench, seated.map(moves::get))));
        }
    }

    /** A checkpoint from before the last move is of another cell. */
    private static Journal restoring(Journal journal, SimulatedBench bench, Optional<Move> move) {
        Journal kept = KeptBench.restoring(journal, bench);
        move.filter(last -> journal.recoveredCheckpoint().isEmpty()
                        || bench.clock().now().isBefore(last.at()))
                .ifPresent(last -> {
                    bench.cell().restore(last.state());
                    bench.setNow(last.at());
                });
        return kept;
    }

    List<HostedChannel> channels() {
        return channels;
    }

    /** What a channel's holder adds to every cell from now on. */
    void soil(String channel, double resistanceOhm) {
        dirtOhm.put(channel, resistanceOhm);
    }

    /** Whatever was in the channel goes on the shelf. */
    void put(String serial, String channel) {
        seatedIn(channel).ifPresent(this::shelve);
        shelve(serial);
        SimulatedBench bench = bench(channel);
        SimulatedCell cell = cell(serial);
        Move last = moves.get(serial);
        Instant now = Collections.max(List.of(bench.clock().now(), last == null ? Instant.MIN : last.at()))
                .plusSeconds(10);
        bench.setNow(now);
        if (last != null) {
            cell.advanceAtCurrent(0, Duration.between(last.at(), now).toMillis() / 1e3);
        }
        cell.setContactOhm(dirtOhm.getOrDefault(channel, 0.0)
                + (last == null ? requireNonNull(cells.get(serial)).firstContactOhm() : 0));
        bench.swap(cell);
        note(serial, new Move(channel, now, cell.snapshot()));
    }

    /** Empties the rack, whose channels must be idle, and lets time pass. */
    void waitFor(Duration time) {
        List.copyOf(moves.keySet()).forEach(this::shelve);
        Instant later = now().plus(time);
        benches.values().forEach(bench -> bench.setNow(later));
    }

    /** For a cell that is due by the lab's calendar, which is that of the bench furthest ahead. */
    void catchUp(String channel, Instant time) {
        if (bench(channel).clock().now().isBefore(time)) {
            seatedIn(channel).ifPresent(this::shelve);
            bench(channel).setNow(time);
        }
    }

    @Override
    public Instant now() {
        return benches.values().stream()
                .map(bench -> bench.clock().now())
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    @Override
    public long monotonicMicros() {
        return ChronoUnit.MICROS.between(Instant.EPOCH, now());
    }

    private void shelve(String serial) {
        Optional.ofNullable(moves.get(serial))
                .map(Move::channel)
                .map(benches::get)
                .ifPresent(bench -> {
                    bench.swap(PlantedLot.dummy());
                    note(
                            serial,
                            new Move(null, bench.clock().now(), cell(serial).snapshot()));
                });
    }

    private void note(String serial, Move move) {
        moves.put(serial, move);
        folder.write(serial, Json.toText(move));
    }

    private Optional<String> seatedIn(String channel) {
        return moves.entrySet().stream()
                .filter(entry -> channel.equals(entry.getValue().channel()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private SimulatedCell cell(String serial) {
        return requireNonNull(cells.get(serial)).cell();
    }

    private SimulatedBench bench(String channel) {
        return requireNonNull(benches.get(channel));
    }
}
