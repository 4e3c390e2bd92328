package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * What a fit left over, as Hann-windowed spectra on a grid of bounded size. It shows the tones that are still missing
 * and how strong the noise is near each one. A "bin" is one cycle in the record.
 */
final class Residuals {
    /** Noise is judged from this many bins on either side of a tone. */
    static final int NEAR_BINS = 12;

    /** Those bins are worth about 18 degrees of freedom: the 95 % point of F(2, 18) over that of F(2, ∞). */
    private static final double FEW_BINS_WIDENING = 1.19;

    private final ToneFit fit;
    private final double cellS;
    private final int size;
    /** One transform serves both real signals: the voltage goes in as its real part, the current as its imaginary. */
    private final double[][] both;

    private double weights;
    private double squaredWeights;
    private long clippedVoltages;
    private long clippedCurrents;

    Residuals(ToneFit fit) {
        this(fit, new Phasors(new double[0]));
    }

    /** Also gives what is left to {@code probes}. */
    Residuals(ToneFit fit, Phasors probes) {
        this.fit = fit;
        double durationS = fit.span.durationS();
        cellS = Math.max(fit.span.intervalS(), durationS / Span.HEAD_SAMPLES);
        // At least two points a bin, to place a peak by interpolation.
        size = 4 * Integer.highestOneBit(Math.max(2, (int) Math.round(durationS / cellS) - 1));
        both = new double[2][size];
        double[] fittedV = Block.newColumn();
        double[] fittedA = Block.newColumn();
        double[] rowWeights = Block.newColumn();
        Block.forEach(fit.span, fit.basis, block -> {
            take(block, fittedV, fittedA, rowWeights);
            probes.add(block.timesS, rowWeights, block.voltagesV, block.currentsA, block.rows);
        });
        FastFourierTransformer.transformInPlace(both, DftNormalization.STANDARD, TransformType.FORWARD);
    }

    /** Leaves the residuals in the block. */
    private void take(Block block, double[] fittedV, double[] fittedA, double[] rowWeights) {
        Arrays.fill(fittedV, 0);
        Arrays.fill(fittedA, 0);
        for (int column = 0; column < block.columns.length; column++) {
            double volts = fit.voltageCoefficient(column);
            double amperes = fit.currentCoefficient(column);
            if (volts == 0 && amperes == 0) {
                continue;
            }
            double[] values = block.columns[column];
            for (int row = 0; row < block.rows; row++) {
                fittedV[row] += volts * values[row];
                fittedA[row] += amperes * values[row];
            }
        }
        for (int row = 0; row < block.rows; row++) {
            double root = fit.basis.rootTaper(block.timesS[row]);
            double weight = root * root;
            int cell = (int) (block.timesS[row] / cellS + 0.5);

            weights += weight;
            squaredWeights += weight * weight;
            clippedVoltages += fit.span.voltage.clips(block.voltagesV[row], fittedV[row]) ? 1 : 0;
            clippedCurrents += fit.span.current.clips(block.currentsA[row], fittedA[row]) ? 1 : 0;
            block.voltagesV[row] -= fittedV[row];
            block.currentsA[row] -= fittedA[row];
            both[0][cell] += weight * block.voltagesV[row];
            both[1][cell] += weight * block.currentsA[row];
            rowWeights[row] = fit.tapered ? weight : 1;
        }
    }

    long clippedVoltages() {
        return clippedVoltages;
    }

    long clippedCurrents() {
        return clippedCurrents;
    }

    /** Where a frequency appears between zero and half the sample rate. */
    double aliasHz(double frequencyHz) {
        return isCoarse() ? frequencyHz : Math.abs(Math.IEEEremainder(frequencyHz, 1 / cellS));
    }

    private boolean isCoarse() {
        return fit.span.durationS() / Span.HEAD_SAMPLES == cellS && fit.span.count() > Span.HEAD_SAMPLES + 1;
    }

    /** The peak current that is left at a frequency. */
    double amplitudeA(double frequencyHz) {
        double position = frequencyHz * size * cellS;
        long below = (long) position;
        double share = position - (double) below;
        return (1 - share) * amplitudeAtA(wrap(below)) + share * amplitudeAtA(wrap(below + 1));
    }

    private int wrap(long point) {
        return (int) (point & (size - 1));
    }

    private double amplitudeAtA(int point) {
        return 2 * Math.sqrt(currentPower(point)) / weights;
    }

    private double currentPower(int point) {
        Complex current = currentAt(point);
        return current.getReal() * current.getReal() + current.getImaginary() * current.getImaginary();
    }

    private Complex voltageAt(int point) {
        int mirror = wrap(-point);
        return new Complex((both[0][point] + both[0][mirror]) / 2, (both[1][point] - both[1][mirror]) / 2);
    }

    private Complex currentAt(int point) {
        int mirror = wrap(-point);
        return new Complex((both[1][point] + both[1][mirror]) / 2, (both[0][mirror] - both[0][point]) / 2);
    }

    double medianAmplitudeA() {
        return IntStream.range(0, size / 2)
                .mapToDouble(this::amplitudeAtA)
                .sorted()
                .toArray()[size / 4];
    }

    /** The local maxima of the current's spectrum, strongest first. */
    List<Peak> peaks() {
        List<Peak> peaks = new ArrayList<>();
        for (int point = 1; point < size / 2; point++) {
            double before = amplitudeAtA(point - 1);
            double top = amplitudeAtA(point);
            double after = amplitudeAtA(point + 1);
            if (top > before && top >= after) {
                double shift = (after - before) / (2 * (2 * top - before - after));
                peaks.add(new Peak((point + shift) / (size * cellS), top));
            }
        }
        peaks.sort(Comparator.comparingDouble(Peak::amplitudeA).reversed());
        return peaks;
    }

    /** The variance of the current's noise near a tone. Tones that the fit does not hold are not noise. */
    double currentVariance(int tone) {
        return varianceNear(tone, this::currentPower, fit.currentVariance()) * (1 - fit.excitationShare());
    }

    /** The variance of V − Z·I as it is near a tone. */
    double errorVariance(int tone) {
        Complex impedanceOhm = fit.impedanceOhm(tone);
        return varianceNear(
                tone,
                point -> Math.pow(
                        voltageAt(point)
                                .subtract(impedanceOhm.multiply(currentAt(point)))
                                .abs(),
                        2),
                fit.errorVariance(impedanceOhm));
    }

    /** The whole record's variance is the steadier estimate, and stands unless the neighbourhood contradicts it. */
    private double varianceNear(int tone, IntToDoubleFunction power, double overall) {
        double centreHz = aliasHz(fit.basis.frequencyHz(tone));
        double reachHz = NEAR_BINS / fit.span.durationS();
        if (centreHz > 0.5 / cellS) {
            return overall;
        }
        long centre = Math.round(fit.basis.frequencyHz(tone) * size * cellS);
        int reach = (int) Math.min(size / 2.0, reachHz * size * cellS);
        double near = IntStream.rangeClosed(-reach, reach)
                        .mapToDouble(offset -> power.applyAsDouble(wrap(centre + offset)))
                        .average()
                        .orElseThrow()
                / squaredWeights;
        // Each fitted term took some noise with it: one bin's worth, or nearly two under the taper.
        double terms = centreHz < reachHz ? (double) fit.driftTerms() : 0;
        for (int other = 0; other < fit.basis.tones(); other++) {
            double otherHz = aliasHz(fit.basis.frequencyHz(other));
            terms += (Math.abs(otherHz - centreHz) < reachHz ? 1 : 0) + (otherHz + centreHz < reachHz ? 1 : 0);
        }
        double shareLeft = 1 - terms * (fit.tapered ? 1.94 : 1) / (2 * NEAR_BINS);
        near /= Math.max(shareLeft, 0.2);
        return near > 2.5 * overall || (near < overall / 5 && terms < 1.3 * NEAR_BINS)
                ? FEW_BINS_WIDENING * near
                : overall;
    }

    /** A possible tone. */
    record Peak(double frequencyHz, double amplitudeA) {}
}
