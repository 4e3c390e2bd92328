package cellfarm.cli.faults;

import cellfarm.core.cell.Limits;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.orchestrator.rack.Node;
import cellfarm.simulator.cell.SimulatedCell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Watches a simulation from outside, and lists the promises that it breaks. */
final class Promises {
    private static final double TOLERANCE_AH = 2e-4;
    /** An ending on charge is promised to within a second of the step's current. */
    private static final double ENDING_AH = 18.0 / 3600;

    private static final double PULSE_AH = 12.0 / 3600;

    private record Given(String channel, Command.Kind kind, long runId, long atMicros) {}

    final List<String> broken = new ArrayList<>();
    private final World world;
    private final Map<Long, List<RunRecord>> journalled = new TreeMap<>();
    private final List<Given> unapplied = new ArrayList<>();
    private final Set<Long> stopped = new HashSet<>();
    private final Set<Long> skipped = new HashSet<>();

    Promises(World world) {
        this.world = world;
    }

    void broken(String promise) {
        world.tell("BROKEN: " + promise);
        broken.add(promise);
    }

    void journalled(RunRecord record) {
        List<RunRecord> records = journalled.computeIfAbsent(record.runId(), id -> new ArrayList<>());
        require(
                record.sequence() == records.size() + 1,
                "run " + record.runId() + " journals record " + record.sequence() + " after " + records.size());
        records.add(record);
    }

    void given(String channel, Command.Kind kind, long runId) {
        world.tell("a person sends " + Json.nameOf(kind) + " to " + channel + ", run " + runId);
        unapplied.add(new Given(channel, kind, runId, world.nowMicros()));
        if (kind == Command.Kind.STOP || kind == Command.Kind.SKIP) {
            (kind == Command.Kind.STOP ? stopped : skipped).add(runId);
        }
    }

    /** Starts and stops are the scheduler's to repeat. Any other command needs its own, recent, order. */
    void applied(String channel, Command command) {
        if (command.kind() == Command.Kind.START || command.kind() == Command.Kind.STOP) {
            return;
        }
        unapplied.removeIf(given -> world.nowMicros() - given.atMicros() > Node.COMMAND_LIFE_MICROS);
        Optional<Given> order = unapplied.stream()
                .filter(given -> given.channel().equals(channel)
                        && given.kind() == command.kind()
                        && given.runId() == command.runId())
                .findFirst();
        order.ifPresent(unapplied::remove);
        require(order.isPresent(), channel + " applies " + Json.nameOf(command.kind()) + " twice or late");
    }

    /** Once all has settled. Every step of the regime discharges at most {@code stepAh}, and together {@code runAh}. */
    void review(AgentComputer computer, Collection<MemoryTables.Run> runs, double stepAh, double runAh) {
        double recordedAh = 0;
        double uncertainAh = computer.hiddenS * ENDING_AH;
        for (MemoryTables.Run run : runs) {
            long id = run.submitted.runId();
            List<RunRecord> written = journalled.getOrDefault(id, List.of());
            require(
                    Arrays.equals(RecordBatch.encode(written), RecordBatch.encode(run.records)),
                    "run " + id + " journalled " + written.size() + " records, and the database has "
                            + run.records.size() + " or others");
            require(
                    run.state == RunState.FINISHED || (run.state == RunState.STOPPED && stopped.contains(id)),
                    "run " + id + " ends up " + Json.nameOf(run.state));
            List<RunEvent> events = written.stream()
                    .filter(record -> record.kind() == RunRecord.Kind.EVENT)
                    .map(record -> Json.read(record.payload(), RunEvent.class))
                    .toList();
            double blurAh = unseenPulsesAh(events);
            double dischargedAh = reviewSteps(id, events, stepAh, blurAh);
            require(
                    run.state != RunState.FINISHED
                            || skipped.contains(id)
                            || (dischargedAh > runAh - blurAh - 2 * TOLERANCE_AH
                                    && dischargedAh < runAh + ENDING_AH + blurAh + 2 * TOLERANCE_AH),
                    "run " + id + " discharged " + dischargedAh + " Ah in place of " + runAh);
            recordedAh += dischargedAh;
            uncertainAh += events.stream()
                    .mapToDouble(event -> event instanceof RunEvent.Gap gap ? gap.uncertainAh() : 0)
                    .sum();
        }
        SimulatedCell cell = computer.bench.cell();
        Limits limits = cell.type().limits();
        require(
                Math.abs(cell.netChargeAh() + recordedAh) < uncertainAh + 4 * TOLERANCE_AH,
                "the cell of " + computer.name + " gave " + -cell.netChargeAh() + " Ah, and the records say "
                        + recordedAh + " ± " + uncertainAh);
        require(
                cell.voltagesSeenV().min() > limits.minVoltageV()
                        && cell.voltagesSeenV().max() < limits.maxVoltageV(),
                "the cell of " + computer.name + " left its limits");
        require(!computer.bench.isOutputOn(), "the output of " + computer.name + " is left on");
    }

    /** Pulses that play unseen are counted at their mean, which may be off by up to one pulse. */
    private static double unseenPulsesAh(List<RunEvent> events) {
        boolean pulses = false;
        double blurAh = 0;
        for (RunEvent event : events) {
            pulses = event instanceof RunEvent.StepStarted step ? step.text().startsWith("Pulse") : pulses;
            blurAh += pulses && event instanceof RunEvent.Gap gap ? Math.min(gap.uncertainAh(), PULSE_AH) : 0;
        }
        return blurAh;
    }

    private double reviewSteps(long runId, List<RunEvent> events, double stepAh, double blurAh) {
        int steps = 0;
        double atStartAh = 0;
        double dischargedAh = 0;
        for (RunEvent event : events) {
            if (event instanceof RunEvent.StepStarted step) {
                require(
                        step.stepCount() == ++steps,
                        "run " + runId + " starts step " + step.stepCount() + " out of turn");
                atStartAh = -step.totals().netAh();
            } else if (event instanceof RunEvent.StepEnded step) {
                dischargedAh = -step.totals().netAh();
                require(
                        dischargedAh - atStartAh
                                < stepAh + (steps == 3 ? ENDING_AH : steps == 4 ? blurAh : 0) + TOLERANCE_AH,
                        "step " + steps + " of run " + runId + " moves " + (dischargedAh - atStartAh) + " Ah");
            } else if (event instanceof RunEvent.StateChanged change
                    && !change.reason().isEmpty()) {
                world.story.add("run " + runId + " at its " + change.timeMicros() / 1e6 + " s: "
                        + Json.nameOf(change.state()) + ", " + change.reason());
            }
        }
        return dischargedAh;
    }

    private void require(boolean kept, String otherwise) {
        if (!kept) {
            broken(otherwise);
        }
    }
}
