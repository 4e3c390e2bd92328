package cellfarm.core.regime;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import java.util.List;

/** What a regime asks of a channel. Currents are magnitudes; the frequency is 0 without an excitation. */
public record Demands(double peakCurrentA, double maxVoltageV, double maxFrequencyHz) {
    /** A hold asks only for the standard charge current: it makes do with whatever more the channel has. */
    public static Demands of(Regime regime, CellType cell) {
        // Whatever the steps are, the cell may arrive full.
        Demands connected =
                new Demands(0, Math.min(cell.chargeVoltageV(), regime.limits().maxVoltageV()), 0);
        return Nodes.stepsIn(regime.steps())
                .map(step -> of(step, regime.limits(), cell))
                .reduce(connected, Demands::and);
    }

    private static Demands of(Step step, Limits limits, CellType cell) {
        if (step.action() instanceof Action.Current current) {
            double currentA = current.current().resolve(cell.capacityAh());
            return new Demands(Math.abs(currentA), currentA > 0 ? ceilingV(step, limits) : 0, 0);
        }
        if (step.action() instanceof Action.Hold hold) {
            return new Demands(Math.min(cell.chargeCurrentA(), limits.maxChargeCurrentA()), hold.voltageV(), 0);
        }
        List<Tone> tones = step.action() instanceof Action.Sweep sweep ? sweep.tones() : List.of();
        return tones.stream()
                .map(tone -> new Demands(tone.amplitude().resolve(cell.capacityAh()), 0, tone.frequencyHz()))
                .reduce(new Demands(0, 0, 0), Demands::and);
    }

    private static double ceilingV(Step charge, Limits limits) {
        return charge.endings().stream()
                .filter(ending -> ending.measure() == Ending.Measure.VOLTAGE)
                .mapToDouble(ending -> ending.threshold().value())
                .min()
                .orElse(limits.maxVoltageV());
    }

    private Demands and(Demands other) {
        return new Demands(
                Math.max(peakCurrentA, other.peakCurrentA),
                Math.max(maxVoltageV, other.maxVoltageV),
                Math.max(maxFrequencyHz, other.maxFrequencyHz));
    }
}
