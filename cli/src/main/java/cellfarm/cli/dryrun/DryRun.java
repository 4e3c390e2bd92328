package cellfarm.cli.dryrun;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.engine.Plan;
import cellfarm.agent.engine.Progress;
import cellfarm.agent.engine.StepEngine;
import cellfarm.cli.terminal.Durations;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.message.Capabilities;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One regime on one simulated cell. */
public final class DryRun {
    /** Some thousands of cycles, and about ten seconds' work. What is left after that is extrapolated. */
    private static final long MOST_STRIDES = 2_000_000;

    private static final long AT_ONCE_MICROS = 2000;
    /** Warnings are kept by their line. */
    private static final int NO_SENSOR = -1;

    private final Plan plan;
    private final SimulatedCell cell;
    private final StepEngine engine;
    private final Tally tally;
    private final Strider strider;
    private final double initialSoc;
    private final List<Problem> problems = new ArrayList<>();
    private final Map<Integer, Problem> warnings = new TreeMap<>();

    private DryRun(Plan plan, double initialSoc, @Nullable Sketch sketch) {
        tally = new Tally(sketch);
        this.plan = plan;
        this.initialSoc = initialSoc;
        CellType type = plan.cellType();
        cell = SimulatedCells.nominal(type, initialSoc);
        engine = new StepEngine(plan, Progress.start(plan.regime(), cell.voltageV(), initialSoc, type.capacityAh()));
        strider = new Strider(plan, engine, cell, tally);
    }

    /** A {@link DryRunner}. */
    public static Forecast check(
            RegimeSource source, CellType type, @Nullable Capabilities channel, double initialSoc) {
        return check(source, type, channel, initialSoc, null);
    }

    /** The sketch, if any, is given the run's course. */
    public static Forecast check(
            RegimeSource source,
            CellType type,
            @Nullable Capabilities channel,
            double initialSoc,
            @Nullable Sketch sketch) {
        Regime regime;
        try {
            regime = RegimeReader.read(source, type);
        } catch (BadInputException e) {
            return Forecast.refusing(e.problems());
        }
        Demands demands = Demands.of(regime, type);
        int amplifiers = amplifiersFor(demands);
        Capabilities enough = Amplifier.CAPABILITIES.inParallel(amplifiers);
        boolean falls = channel != null && channel.shortfall(demands).isPresent();
        DryRun run =
                new DryRun(new Plan(regime, type, channel == null || falls ? enough : channel), initialSoc, sketch);
        if (falls) {
            run.explainShortfall(requireNonNull(channel));
        }
        if (channel != null && channel.withoutTemperature()) {
            run.warnings.put(
                    NO_SENSOR,
                    new Problem(
                            0,
                            "This channel has no temperature sensor, so no temperature limit is watched."
                                    + (type.chemistry() == Chemistry.NICKEL
                                            ? " Nor does a voltage limit stop a nickel cell's charge if the agent dies: fit a thermal cut-out."
                                            : "")));
        }
        return run.play(amplifiers);
    }

    private static int amplifiersFor(Demands demands) {
        int amplifiers =
                Math.max(1, (int) Math.ceil(demands.peakCurrentA() / Amplifier.CAPABILITIES.maxCurrentA() - 1e-9));
        boolean needsGroup =
                Amplifier.CAPABILITIES.inParallel(amplifiers).shortfall(demands).isPresent()
                        && Amplifier.CAPABILITIES
                                .inParallel(amplifiers + 1)
                                .shortfall(demands)
                                .isEmpty();
        return needsGroup ? amplifiers + 1 : amplifiers;
    }

    private void explainShortfall(Capabilities channel) {
        Regime regime = plan.regime();
        Map<String, Integer> firstLines = new LinkedHashMap<>();
        Nodes.stepsIn(regime.steps()).forEach(step -> {
            Demands demands = Demands.of(new Regime(regime.name(), regime.limits(), List.of(step)), plan.cellType());
            int amplifiers = amplifiersFor(demands);
            boolean groupHelps = channel.driver().equals(Amplifier.CAPABILITIES.driver())
                    && Amplifier.CAPABILITIES
                            .inParallel(amplifiers)
                            .shortfall(demands)
                            .isEmpty();
            channel.shortfall(demands)
                    .ifPresent(why -> firstLines.putIfAbsent(
                            "The channel cannot run this: " + why + "."
                                    + (groupHelps ? " It takes a group of " + amplifiers + " amplifiers." : ""),
                            step.line()));
        });
        if (firstLines.isEmpty()) {
            channel.shortfall(Demands.of(regime, plan.cellType()))
                    .ifPresent(why -> firstLines.put("The channel cannot run this: " + why + ".", 0));
        }
        firstLines.forEach((message, line) -> problems.add(new Problem(line, message)));
    }

    private Forecast play(int amplifiers) {
        boolean goesOn = true;
        while (goesOn && !engine.isFinished() && tally.strides < MOST_STRIDES) {
            strider.playNext();
            goesOn = review();
        }
        double scale = goesOn && !engine.isFinished() ? extrapolate() : 1;
        return new Forecast(
                problems.isEmpty(),
                List.copyOf(problems),
                List.copyOf(warnings.values()),
                scale * tally.durationS,
                scale * tally.totals.chargeAh(),
                scale * tally.totals.dischargeAh(),
                tally.peakCurrentA,
                tally.peakTemperatureC,
                tally.voltagesV.getMin(),
                tally.voltagesV.getMax(),
                initialSoc,
                tally.socs.getMin(),
                tally.socs.getMax(),
                cell.soc(),
                Math.round(scale * tally.steps),
                Math.round(scale * engine.progress().cursor().cycle()),
                amplifiers,
                Math.round(scale * tally.samples),
                Math.round(scale * tally.storageBytes()));
    }

    /** False when the run would end in a trip. */
    private boolean review() {
        Step step = engine.step();
        String ending = engine.ending();
        String trip = strider.trip();
        if (trip != null || StepEngine.OUTLIVED.equals(ending)) {
            String what = trip != null ? "would trip the channel (" + trip + ")" : "would meet none of its endings";
            problems.add(new Problem(
                    step.line(),
                    String.format(
                            Locale.ROOT,
                            "'%s' %s, %s into a run that starts at %.0f %% SoC. Give it an ending that comes sooner.",
                            step.text(),
                            what,
                            Durations.format(tally.durationS),
                            100 * initialSoc)));
            return false;
        }
        if (ending != null) {
            if (ending.equals(StepEngine.CURRENT_LIMIT)) {
                warn(step, "would end early, when it needs more current than is allowed.");
            } else if (engine.progress().spentMicros() <= AT_ONCE_MICROS
                    && !ending.equals("time")
                    && !ending.equals("complete")) {
                warn(step, "would end at once, because its ending is already met.");
            }
            engine.advance(strider.last(), tally.totals);
            tally.steps++;
        }
        return true;
    }

    private void warn(Step step, String what) {
        warnings.putIfAbsent(step.line(), new Problem(step.line(), "'" + step.text() + "' " + what));
    }

    private double extrapolate() {
        warnings.put(
                0,
                new Problem(
                        0,
                        String.format(
                                Locale.ROOT,
                                "Only the first %s (%,d steps) were tried. The totals are scaled up to the %,d steps that it may run at most.",
                                Durations.format(tally.durationS),
                                tally.steps,
                                engine.stepTotal())));
        return (double) engine.stepTotal() / (tally.steps + 1);
    }
}
