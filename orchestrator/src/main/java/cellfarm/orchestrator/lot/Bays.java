package cellfarm.orchestrator.lot;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.report.RackReport;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The rack's channels as one lot's operator sees them. */
final class Bays {
    /** A voltage that has moved by more since it was read is another cell's. */
    private static final double SAME_CELL_SHARE = 0.02;

    enum State {
        FREE,
        TESTING,
        RESEAT,
        UNLOAD,
        FLAGGED,
        UNAVAILABLE
    }

    record Bay(
            String channel,
            State state,
            @Nullable String serial,
            @Nullable Grade grade,
            String instruction) {
        boolean takesACell() {
            return state == State.FREE || state == State.RESEAT || state == State.UNLOAD;
        }
    }

    private final Standing standing;
    private final Map<String, RackControl.Live> live;
    private final Set<String> busyCells;
    private final Map<String, String> unfitChambers;
    private final Map<String, GradedCell> seated = new HashMap<>();

    Bays(Handle sql, Standing standing, Map<String, RackControl.Live> live) {
        this.standing = standing;
        this.live = live;
        busyCells = LotReader.busyCells(sql);
        unfitChambers = LotReader.unfitChambers(sql);
        standing.seats()
                .forEach((position, channel) ->
                        seated.put(channel, standing.lot().cells().get(position - 1)));
    }

    /** Someone may have changed the cell between two stages, above all while the orchestrator was away. */
    static boolean stillHolds(Standing standing, GradedCell cell, Map<String, RackControl.Live> live) {
        LotTest last = standing.lot().lastTest(cell).orElseThrow();
        RackControl.Live word = live.get(last.channel());
        Double nowV = word == null || !word.connected() ? null : word.status().voltageV();
        Double thenV = last.found().endVoltageV();
        // A screen ends under load.
        double share = last.stage() == Stage.SCREEN ? 3 * SAME_CELL_SHARE : SAME_CELL_SHARE;
        return nowV != null && thenV != null && Math.abs(nowV / thenV - 1) <= share;
    }

    Bay of(RackReport.Channel channel) {
        String name = channel.name();
        GradedCell cell = seated.get(name);
        String serial = cell == null ? null : cell.serial();
        Optional<String> obstacle = obstacle(channel);
        if (cell != null && standing.lot().hasTestUnderWay(cell)) {
            Stage stage = standing.lot().lastTest(cell).orElseThrow().stage();
            return new Bay(
                    name,
                    State.TESTING,
                    serial,
                    null,
                    obstacle.map(why -> "The test of " + serial + " is held up: " + name + " " + why + ".")
                            .orElse("Testing " + serial + ": " + Json.nameOf(stage) + "."));
        }
        if (standing.lot().stored.isFlagged(name)) {
            return new Bay(
                    name,
                    State.FLAGGED,
                    serial,
                    null,
                    name
                            + " reads high across many cells. Clean its contacts and check its leads, then mark it as mended.");
        }
        // A warm cell's resistance is low, so it would pass limits that it breaks in a room.
        obstacle = obstacle.or(() -> Optional.ofNullable(unfitChambers.get(name))
                .map(chamber -> "is in chamber " + chamber + ", which does not stay at room temperature"));
        if (obstacle.isPresent() || (channel.cell() != null && busyCells.contains(channel.cell()))) {
            return new Bay(
                    name,
                    State.UNAVAILABLE,
                    serial,
                    null,
                    name + " " + obstacle.orElse("is busy with cell " + channel.cell()) + ".");
        }
        if (cell == null) {
            return new Bay(
                    name,
                    State.FREE,
                    null,
                    null,
                    channel.cell() == null ? "Free." : "Free, once cell " + channel.cell() + " is taken out.");
        }
        return switch (standing.state(cell)) {
            case TESTING ->
                stillHolds(standing, cell, live)
                        ? new Bay(name, State.TESTING, serial, null, "Testing " + serial + ".")
                        : new Bay(
                                name,
                                State.RESEAT,
                                serial,
                                null,
                                name + " no longer shows the voltage of " + serial
                                        + ". Put it back and scan it again.");
            case TO_LOAD -> new Bay(name, State.RESEAT, serial, null, standing.instruction(cell));
            case WAITING ->
                new Bay(name, State.UNLOAD, serial, null, "Empty " + name + ". " + standing.instruction(cell));
            case DONE ->
                new Bay(name, State.UNLOAD, serial, cell.grade(), "Empty " + name + ". " + standing.instruction(cell));
        };
    }

    private Optional<String> obstacle(RackReport.Channel channel) {
        RackControl.Live word = live.get(channel.name());
        if (word == null || !word.connected()) {
            return Optional.of("is not connected");
        }
        String reason = word.status().reason();
        return switch (word.status().state()) {
            case TRIPPED -> Optional.of("has tripped and must be cleared: " + reason);
            case DISCONNECTED -> Optional.of("has lost its instrument: " + reason);
            case PAUSED -> Optional.of("is paused: " + reason);
            case IDLE, RUNNING ->
                Optional.ofNullable(channel.drainedFor())
                        .map(why -> "is drained: " + why)
                        .or(() -> standing.lot().stored.definition().procedures().stages().values().stream()
                                .flatMap(procedure -> channel.capabilities().shortfall(procedure.demands()).stream())
                                .findFirst()
                                .map(shortfall -> "cannot screen this lot: " + shortfall));
        };
    }
}
