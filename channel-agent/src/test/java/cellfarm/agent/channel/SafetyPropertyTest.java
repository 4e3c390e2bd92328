package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.simulator.amplifier.HardwareFault;
import cellfarm.simulator.bench.UnitFault;
import cellfarm.simulator.cell.CellFault;
import cellfarm.simulator.cell.SimulatedCells;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random regimes, with no dry run to refuse them first, and a random fault at a random time. */
class SafetyPropertyTest {
    /** What the cell can move in the one sample that shows a limit passed. */
    private static final double REACTION_V = 0.02;

    private static final double REACTION_K = 0.5;

    @Property(tries = 300, seed = "3", shrinking = ShrinkingMode.OFF, generation = GenerationMode.RANDOMIZED)
    void theCellStaysWithinItsLimitsAndTheOutputEndsOff(@ForAll long seed) {
        Random random = new Random(seed);
        CellType type = CellTypes.builtIn(pick(random, "nmc-20ah", "lfp-2.3ah", "nimh-1.85ah"))
                .orElseThrow();
        Rig rig = new Rig(SimulatedCells.create(type, seed, pick(random, 0.03, 0.5, 0.97)), pick(random, 1, 1, 2));
        RegimeSource regime = validRegime(random, type);
        assertThat(rig.start(regime).reason()).as(regime.text()).isEmpty();
        double faultAtS = 200 * random.nextDouble();
        rig.stepUntil(() -> rig.cell.timeS() > faultAtS || rig.agent.status().run() == null);
        String fault = rig.agent.status().run() == null ? "none" : inject(random, rig);
        rig.stepUntil(() -> rig.agent.status().run() == null || isHeld(rig));
        if (rig.agent.status().run() != null) {
            rig.send(Command.Kind.STOP);
        }

        String story = type.name() + ", " + fault + " at " + faultAtS + " s, " + rig.lastState() + "\n" + regime.text();
        Limits limits = type.limits();
        assertThat(rig.bench.isOutputOn()).as(story).isFalse();
        assertThat(rig.lastState().state().hasEnded()).as(story).isTrue();
        assertThat(rig.cell.voltagesSeenV().max()).as(story).isLessThan(limits.maxVoltageV() + REACTION_V);
        assertThat(rig.cell.voltagesSeenV().min()).as(story).isGreaterThan(limits.minVoltageV() - REACTION_V);
        assertThat(rig.cell.temperaturesSeenC().max()).as(story).isLessThan(limits.maxTemperatureC() + REACTION_K);
        assertThat(rig.cell.currentsSeenA().max()).as(story).isLessThan(1.02 * limits.pulseChargeCurrentA() + 0.02);
        assertThat(-rig.cell.currentsSeenA().min()).as(story).isLessThan(1.02 * limits.pulseDischargeCurrentA() + 0.02);
    }

    private static boolean isHeld(Rig rig) {
        return rig.state() == ChannelStatus.State.PAUSED
                && rig.agent.status().reason().contains("resume");
    }

    private static String inject(Random random, Rig rig) {
        int unit = random.nextInt(rig.units);
        String kind = pick(random, "none", "heat", "hardware", "hardware", "line", "kill", "pause");
        switch (kind) {
            case "heat" -> rig.cell.inject(CellFault.OVERHEAT, 0);
            case "hardware" -> {
                // An output that is stuck or too strong is past any software; HardwareFaultTest has its alarm.
                HardwareFault fault = pick(
                        random,
                        HardwareFault.WEAK_OUTPUT,
                        HardwareFault.OPEN_POWER_LEAD,
                        HardwareFault.FROZEN_VOLTAGE,
                        HardwareFault.FROZEN_CURRENT,
                        HardwareFault.FROZEN_TEMPERATURE,
                        HardwareFault.LOST_TEMPERATURE);
                rig.bench.inject(unit, fault);
                return fault.name();
            }
            case "line" ->
                rig.bench.inject(
                        unit, pick(random, UnitFault.SILENT, UnitFault.GARBLE_NEXT_LINE, UnitFault.DROP_NEXT_LINE));
            case "kill" -> rig.kill(Duration.ofSeconds(random.nextInt(300)));
            case "pause" -> {
                rig.send(Command.Kind.PAUSE);
                rig.send(Command.Kind.RESUME);
            }
            default -> {}
        }
        return kind;
    }

    private static RegimeSource validRegime(Random random, CellType type) {
        List<String> steps = new ArrayList<>();
        for (int wanted = 1 + random.nextInt(4); steps.size() < wanted; ) {
            String step = step(random, type);
            steps.add(random.nextInt(4) == 0 ? "{repeat: 2, steps: ['" + step + "']}" : step);
            try {
                RegimeReader.read(Rig.regime(steps.toArray(String[]::new)), type);
            } catch (BadInputException e) {
                steps.remove(steps.size() - 1);
            }
        }
        return Rig.regime(steps.toArray(String[]::new));
    }

    private static String step(Random random, CellType type) {
        Limits limits = type.limits();
        String verb = pick(random, "Charge", "Discharge");
        double mostA = Math.min(45, verb.equals("Charge") ? limits.maxChargeCurrentA() : limits.maxDischargeCurrentA());
        double currentA = mostA * (0.1 + 0.9 * random.nextDouble());
        double voltageV = limits.minVoltageV()
                + (limits.maxVoltageV() - limits.minVoltageV())
                        * pick(random, 0.0, 1.0, random.nextDouble(), random.nextDouble());
        String end = " for " + pick(random, 1, 30, 200, 600) + " s"
                + pick(random, "", "", " or until " + (float) voltageV + " V", " or until 5 % of capacity");
        return switch (random.nextInt(9)) {
            case 0 -> "Rest for 20 s";
            case 1 -> "Hold at " + (float) voltageV + " V for 300 s or until C/10";
            case 2 -> verb + " at " + (float) (0.7 * currentA * type.nominalVoltageV()) + " W" + end;
            case 3 -> verb + " at " + (float) (1.4 * type.nominalVoltageV() / currentA) + " Ohm" + end;
            case 4 -> "Pulse " + verb + " at " + (float) currentA + " A for 2 s, then rest for 1 s, 30 times";
            case 5 -> "Scan to " + (float) voltageV + " V at 5 mV/s";
            case 6 -> "Sweep from 10 Hz to 1 Hz at 0.3C with 1 points per decade";
            default -> verb + " at " + (float) currentA + " A" + end;
        };
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
