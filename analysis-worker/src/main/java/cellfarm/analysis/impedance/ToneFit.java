package cellfarm.analysis.impedance;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** One pass of least squares: tones, drift and a start transient, fitted alike to the voltage and to the current. */
final class ToneFit {
    /** An optional term must explain this many noise variances: four sigma. */
    private static final double SIGNIFICANT = 16;
    /** Once the drift has proved intricate, Akaike's rule: a small term left out would be an error that sigma misses. */
    private static final double WORTHWHILE = 2;

    final Span span;
    final Basis basis;
    final boolean tapered;
    private final NormalEquations equations;
    private final int voltage;
    private final int current;
    private double unexplainedA;
    private double weights;
    private double squaredWeights;

    private ToneFit(Span span, double[] frequenciesHz, boolean tapered, Complex[] slopePhasors) {
        this.span = span;
        this.basis = new Basis(span.durationS(), frequenciesHz);
        this.tapered = tapered;
        voltage = basis.columns() + slopePhasors.length;
        current = voltage + 1;
        equations = new NormalEquations(current + 1);
        accumulate(slopePhasors);
        chooseTerms();
    }

    /** Fits with equal weights, or with a Hann taper that keeps out tones the fit does not hold. */
    static ToneFit of(Span span, double[] frequenciesHz, boolean tapered) {
        return new ToneFit(span, frequenciesHz, tapered, new Complex[0]);
    }

    /** Also fits each tone's derivative by frequency, given the current's phasors, for {@link #frequencyStepHz}. */
    static ToneFit withSlopes(Span span, double[] frequenciesHz, boolean tapered, Complex[] phasorsA) {
        return new ToneFit(span, frequenciesHz, tapered, phasorsA);
    }

    private void accumulate(Complex[] slopePhasors) {
        double[][] columns = new double[current + 1][];
        for (int column = basis.columns(); column < voltage; column++) {
            columns[column] = Block.newColumn();
        }
        double[] roots = Block.newColumn();
        Block.forEach(span, basis, block -> {
            System.arraycopy(block.columns, 0, columns, 0, basis.columns());
            columns[voltage] = block.voltagesV;
            columns[current] = block.currentsA;
            for (int tone = 0; tone < slopePhasors.length; tone++) {
                writeSlope(block, tone, slopePhasors[tone], columns[basis.columns() + tone]);
            }
            for (int row = 0; row < block.rows; row++) {
                roots[row] = tapered ? basis.rootTaper(block.timesS[row]) : 1;
                double weight = roots[row] * roots[row];
                weights += weight;
                squaredWeights += weight * weight;
            }
            for (int column = 0; tapered && column < columns.length; column++) {
                for (int row = 0; row < block.rows; row++) {
                    columns[column][row] *= roots[row];
                }
            }
            int[] live = IntStream.range(0, columns.length)
                    .filter(column -> !basis.hasDecayed(column, block.timesS[0]))
                    .toArray();
            equations.add(columns, live, block.rows);
        });
    }

    private void writeSlope(Block block, int tone, Complex phasor, double[] slopes) {
        double[] cosines = block.columns[Basis.cosineOf(tone)];
        double[] sines = block.columns[Basis.cosineOf(tone) + 1];
        double middleS = span.durationS() / 2;
        for (int row = 0; row < block.rows; row++) {
            slopes[row] = 2
                    * Math.PI
                    * (middleS - block.timesS[row])
                    * (phasor.getReal() * sines[row] + phasor.getImaginary() * cosines[row]);
        }
    }

    /** A polynomial can mimic a tone of few cycles, so its degree is held to what the slowest tone leaves room for. */
    private void chooseTerms() {
        double rateHz = 1 / span.intervalS();
        double cycles = span.durationS()
                * IntStream.range(0, basis.tones())
                        .mapToDouble(tone -> Math.abs(Math.IEEEremainder(basis.frequencyHz(tone), rateHz)))
                        .min()
                        .orElse(0);
        equations.include(0);
        for (int column = Basis.FIRST_TONE; column < basis.columns(); column++) {
            // At a multiple of half the sample rate a column holds only rounding errors.
            if (equations.entry(column, column) > 1e-6 * weights) {
                equations.include(column);
            }
        }
        if (basis.tones() == 0) {
            equations.include(1);
            return;
        }
        IntStream.rangeClosed(1, cycles < 0.9 ? 0 : cycles < 1.9 ? 1 : 3).forEach(equations::include);
        // Before the optional terms, which would otherwise soak up an error of frequency.
        IntStream.range(basis.columns(), voltage).forEach(equations::include);
        unexplainedA = Math.sqrt(currentVariance());
        int polynomials = cycles < 2.5 ? 4 : Basis.POLYNOMIALS;
        for (double needed = SIGNIFICANT; ; needed = WORTHWHILE) {
            int best = IntStream.range(0, Basis.FIRST_TONE)
                    .filter(column -> column < polynomials || column >= Basis.POLYNOMIALS)
                    .boxed()
                    .max(Comparator.comparingDouble(column -> equations.gain(column, voltage)))
                    .orElseThrow();
            if (equations.gain(best, voltage) <= needed * covariance(voltage, voltage)) {
                return;
            }
            equations.include(best);
        }
    }

    /** What is left to estimate the noise from, in samples. */
    double freedom() {
        return weights - equations.includedCount() * squaredWeights / weights;
    }

    private double covariance(int signal, int other) {
        double product = equations.entry(signal, other);
        return (signal == other ? Math.max(0, product) : product) / Math.max(1, freedom());
    }

    boolean resolves(int tone) {
        return equations.isIncluded(Basis.cosineOf(tone)) && equations.isIncluded(Basis.cosineOf(tone) + 1);
    }

    /** Whether another tone, left out for looking the same at these sample times, has been counted as this one. */
    boolean hidesAlias(int tone) {
        int cosine = Basis.cosineOf(tone);
        return IntStream.range(0, basis.tones())
                .filter(other -> Math.abs(basis.frequencyHz(other) - basis.frequencyHz(tone)) * span.durationS() > 1)
                .map(Basis::cosineOf)
                .anyMatch(other -> !equations.isIncluded(other)
                        && Math.hypot(equations.entry(cosine, other), equations.entry(cosine + 1, other)) > 0.5);
    }

    /** How many terms describe the drift and the start transient. */
    long driftTerms() {
        return IntStream.range(0, Basis.FIRST_TONE)
                .filter(equations::isIncluded)
                .count();
    }

    double voltageCoefficient(int column) {
        return equations.isIncluded(column) ? equations.entry(column, voltage) : 0;
    }

    double currentCoefficient(int column) {
        return equations.isIncluded(column) ? equations.entry(column, current) : 0;
    }

    Complex currentA(int tone) {
        return new Complex(currentCoefficient(Basis.cosineOf(tone)), -currentCoefficient(Basis.cosineOf(tone) + 1));
    }

    Complex voltageV(int tone) {
        return new Complex(voltageCoefficient(Basis.cosineOf(tone)), -voltageCoefficient(Basis.cosineOf(tone) + 1));
    }

    Complex impedanceOhm(int tone) {
        return voltageV(tone).divide(currentA(tone));
    }

    double strongestA() {
        return IntStream.range(0, basis.tones())
                .mapToDouble(tone -> currentA(tone).abs())
                .max()
                .orElse(0);
    }

    /** The variance of either part of a tone's phasor, for noise of unit variance. */
    double noiseGain(int tone) {
        int cosine = Basis.cosineOf(tone);
        return (inverse(cosine) + inverse(cosine + 1)) / 2;
    }

    private double inverse(int column) {
        return equations.isIncluded(column)
                ? -equations.entry(column, column) * squaredWeights / weights
                : Double.POSITIVE_INFINITY;
    }

    /** The rms current that the tones and the plain drift leave, before optional terms can hide a wrong frequency. */
    double unexplainedA() {
        return unexplainedA;
    }

    double currentVariance() {
        return covariance(current, current);
    }

    /** The variance of the residual of V − Z·I. Current that the cell answers with that impedance is no error. */
    double errorVariance(Complex impedanceOhm) {
        return Math.max(
                0,
                covariance(voltage, voltage)
                        + Math.pow(impedanceOhm.abs(), 2) * currentVariance()
                        - 2 * impedanceOhm.getReal() * covariance(voltage, current));
    }

    /** Whether the residual current shows in the residual voltage: then it is real current, not noise of the meter. */
    boolean leavesExcitation() {
        return excitationShare() > 0.3;
    }

    /** The share of the residual current's power that shows in the residual voltage. */
    double excitationShare() {
        double share = Math.pow(covariance(voltage, current), 2) / covariance(voltage, voltage) / currentVariance();
        return share * freedom() > SIGNIFICANT ? Math.min(1, share) : 0;
    }

    /** The Gauss-Newton correction to a frequency, or zero when noise explains it. */
    double frequencyStepHz(int tone) {
        int slope = basis.columns() + tone;
        double stepHz = currentCoefficient(slope);
        // The taper keeps other tones out, so under it they do not count as noise.
        double noiseVariance = currentVariance() * (tapered ? 1 - excitationShare() : 1);
        return stepHz * stepHz > SIGNIFICANT * inverse(slope) * noiseVariance ? stepHz : 0;
    }
}
