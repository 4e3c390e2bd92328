package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;

/** The method of Scott and Hasan (IEEE Access 7, 2019): the mean off, a Hann window, and a DFT at each tone. */
final class HannDft {
    private HannDft() {}

    /** Replaces each point of a least-squares estimate, which has found the frequencies and the noise. */
    static Estimate redo(Estimate fitted, Span span) {
        if (fitted.points().isEmpty()) {
            return fitted;
        }
        // The last line, at 0 Hz, gives twice the means.
        double[] frequenciesHz = DoubleStream.concat(
                        fitted.points().stream().mapToDouble(ImpedancePoint::frequencyHz), DoubleStream.of(0))
                .toArray();
        Phasors signals = new Phasors(frequenciesHz);
        Phasors window = new Phasors(frequenciesHz);
        transform(span, signals, window);
        int mean = frequenciesHz.length - 1;
        double widening = Math.sqrt(Math.max(1, signals.noiseGain() * (double) span.count() / 2));
        Warnings warnings = new Warnings();
        List<ImpedancePoint> points = new ArrayList<>();
        for (int line = 0; line < mean; line++) {
            Complex leak = window.voltageV(line).divide(2);
            Complex impedanceOhm = signals.voltageV(line)
                    .subtract(leak.multiply(signals.voltageV(mean)))
                    .divide(signals.currentA(line).subtract(leak.multiply(signals.currentA(mean))));
            ImpedancePoint point = fitted.points().get(line);
            points.add(point.with(impedanceOhm, widening * point.sigmaOhm()));
            if (impedanceOhm.subtract(point.impedanceOhm()).abs() > 3 * widening * point.sigmaOhm()) {
                warnings.add(Warnings.Kind.LEAKAGE, point.frequencyHz());
            }
        }
        return new Estimate(List.copyOf(points), fitted.warnings(), fitted.distortion())
                .withWarnings(warnings.toList());
    }

    private static void transform(Span span, Phasors signals, Phasors window) {
        Basis basis = new Basis(span.durationS(), new double[0]);
        double[] weights = Block.newColumn();
        double[] lastS = {0};
        Block.forEach(span, basis, block -> {
            for (int row = 0; row < block.rows; row++) {
                // A sample stands for the time since the last one, but not for a whole gap.
                double intervalS = Math.min(block.timesS[row] - lastS[0], 3 * span.intervalS());
                weights[row] = intervalS * Math.pow(basis.rootTaper(block.timesS[row]), 2);
                lastS[0] = block.timesS[row];
            }
            signals.add(block.timesS, weights, block.voltagesV, block.currentsA, block.rows);
            window.add(block.timesS, weights, block.columns[0], block.columns[0], block.rows);
        });
    }
}
