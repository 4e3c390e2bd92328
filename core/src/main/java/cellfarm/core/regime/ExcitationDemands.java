package cellfarm.core.regime;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.excitation.Band;
import cellfarm.core.excitation.Burst;
import cellfarm.core.excitation.PrbsMode;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What an impedance measurement asks of a channel. An amplitude that adapts makes do with what the channel has. */
final class ExcitationDemands {
    private ExcitationDemands() {}

    /** Nothing for an action that is no excitation. */
    static Demands of(Action action, Limits limits, CellType cell) {
        if (action instanceof Action.Sweep sweep) {
            Preset preset = sweep.preset();
            return new Demands(
                    sweep.tones().stream()
                            .mapToDouble(tone -> peakA(tone.amplitude(), sweep.drive(), cell))
                            .max()
                            .orElse(0),
                    preset == null ? 0 : preset.voltageV(cell),
                    sweep.tones().stream().mapToDouble(Tone::frequencyHz).max().orElse(0),
                    Math.abs(sweep.drive().bias().resolve(cell.capacityAh())));
        }
        if (action instanceof Action.Multisine multisine) {
            return new Demands(
                    peakA(multisine.amplitude(), multisine.drive(), cell),
                    0,
                    topHz(multisine.bands().stream().mapToDouble(Band::topHz), multisine.closing()));
        }
        if (action instanceof Action.Prbs prbs) {
            return new Demands(
                    prbs.amplitude().resolve(cell.capacityAh()),
                    prbs.mode() == PrbsMode.DISCHARGE ? 0 : prbs.ceilingV(cell, limits),
                    topHz(prbs.bursts().stream().mapToDouble(Burst::topHz), prbs.closing()));
        }
        return new Demands(0, 0, 0);
    }

    private static double peakA(Amount amplitude, Drive drive, CellType cell) {
        double amplitudeA = amplitude.resolve(cell.capacityAh());
        double biasA = Math.abs(drive.bias().resolve(cell.capacityAh()));
        // Even an amplitude that adapts needs some room above its bias.
        return biasA + (drive.adapts() ? Math.min(amplitudeA, biasA / 10) : amplitudeA);
    }

    private static double topHz(DoubleStream topsHz, @Nullable Tone closing) {
        return closing == null ? topsHz.max().orElse(0) : closing.frequencyHz();
    }
}
