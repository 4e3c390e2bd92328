package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Impedance from currents that are held between samples. A step's harmonics fold back onto the tones, so V/I of the
 * samples is several per cent off. A fitted ladder answers the staircase exactly; each point is the ladder's impedance
 * plus what the voltage holds at that frequency beyond the ladder's answer. docs/impedance.md has the method.
 */
final class StaircaseEstimator {
    private final Staircase staircase;
    private final LadderFit fit;
    private final Phasors residual;
    private final Warnings warnings = new Warnings();
    private double squaresV2;
    private double neighboursV2;
    private double lastV;
    private long clipped;

    private StaircaseEstimator(Staircase staircase, LadderFit fit) {
        this.staircase = staircase;
        this.fit = fit;
        residual = new Phasors(DoubleStream.concat(
                        staircase.frequenciesHz.stream().mapToDouble(Double::doubleValue),
                        Arrays.stream(EmptyLine.frequenciesHz(staircase.emptyLines)))
                .toArray());
    }

    /** An estimate for each staircase. Points from sines on the same cell settle what is too fast for the steps. */
    static List<Estimate> estimate(List<Staircase> staircases, List<ImpedancePoint> sines) {
        if (staircases.isEmpty()) {
            return List.of();
        }
        DoubleSummaryStatistics timesS = new DoubleSummaryStatistics();
        for (Staircase staircase : staircases) {
            timesS.accept(staircase.span.intervalS() / 20);
            timesS.accept(2 / staircase.lowestHz());
        }
        for (ImpedancePoint sine : sines) {
            timesS.accept(0.05 / sine.frequencyHz());
            timesS.accept(2 / sine.frequencyHz());
        }
        Ladder ladder = new Ladder(timesS.getMin(), timesS.getMax());
        List<Staircase.Drive> drives =
                staircases.stream().map(staircase -> staircase.drive(ladder)).toList();
        LadderFit fit = new LadderFit(ladder, drives, sines);
        List<Estimate> estimates = new ArrayList<>();
        for (int drive = 0; drive < drives.size(); drive++) {
            StaircaseEstimator estimator = new StaircaseEstimator(staircases.get(drive), fit);
            estimator.subtract(drives.get(drive), fit.coefficients(drive));
            estimates.add(estimator.report(fit.termsUsed(drive)));
        }
        return estimates;
    }

    private void subtract(Staircase.Drive drive, double[] coefficients) {
        double[] fittedV = Block.newColumn();
        drive.forEach((block, columns) -> {
            Arrays.fill(fittedV, 0);
            for (int column = 0; column < coefficients.length; column++) {
                for (int row = 0; row < block.rows; row++) {
                    fittedV[row] += coefficients[column] * columns[column][row];
                }
            }
            for (int row = 0; row < block.rows; row++) {
                clipped += staircase.span.voltage.clips(block.voltagesV[row], fittedV[row]) ? 1 : 0;
                double leftV = block.voltagesV[row] - fittedV[row];
                block.voltagesV[row] = leftV;
                squaresV2 += leftV * leftV;
                neighboursV2 += leftV * lastV;
                lastV = leftV;
            }
            residual.add(block.timesS, block.columns[0], block.voltagesV, columns[Ladder.RESISTOR], block.rows);
        });
    }

    /** The variance of either part of a residual phasor, with the noise taken as autoregressive of first order. */
    private double partVarianceV2(double frequencyHz, double termsUsed) {
        double count = (double) staircase.span.count();
        double memory = squaresV2 > 0 ? Math.max(0, Math.min(0.99, neighboursV2 / squaresV2)) : 0;
        double cosine = Math.cos(2 * Math.PI * frequencyHz * staircase.span.intervalS());
        double colour = (1 - memory * memory) / (1 - 2 * memory * cosine + memory * memory);
        return squaresV2 / Math.max(1, count - termsUsed) * colour * residual.noiseGain();
    }

    private Estimate report(double termsUsed) {
        List<Double> frequenciesHz = staircase.frequenciesHz;
        double strongestA = IntStream.range(0, frequenciesHz.size())
                .mapToDouble(line -> residual.currentA(line).abs())
                .max()
                .orElseThrow();
        List<ImpedancePoint> points = new ArrayList<>();
        for (int line = 0; line < frequenciesHz.size(); line++) {
            if (frequenciesHz.get(line) * staircase.span.intervalS() > 0.499) {
                warnings.add(Warnings.Kind.UNRESOLVED, frequenciesHz.get(line));
            } else if (residual.currentA(line).abs() <= 1e-3 * strongestA) {
                warnings.add(Warnings.Kind.NOT_EXCITED, frequenciesHz.get(line));
            } else {
                points.add(point(line, termsUsed));
            }
        }
        Distortion.Sum sum = new Distortion.Sum();
        for (int empty = 0; empty < staircase.emptyLines.size(); empty++) {
            EmptyLine line = staircase.emptyLines.get(empty);
            if (residual.currentA(frequenciesHz.size() + empty).abs() < EmptyLine.MOST_CURRENT_SHARE * strongestA) {
                sum.add(
                        line.even(),
                        residual.voltageV(frequenciesHz.size() + empty).abs(),
                        partVarianceV2(line.frequencyHz(), termsUsed));
            }
        }
        Optional<Distortion> distortion = sum.against(points);
        distortion.ifPresent(found -> warnings.judgeDistortion(found, points));
        warnings.judgeClipping("voltage", clipped, staircase.span.count());
        return new Estimate(List.copyOf(points), warnings.toList(), distortion.orElse(null));
    }

    private ImpedancePoint point(int line, double termsUsed) {
        double frequencyHz = staircase.frequenciesHz.get(line);
        Complex currentA = residual.currentA(line);
        Complex impedanceOhm =
                fit.impedanceOhm(frequencyHz).add(residual.voltageV(line).divide(currentA));
        double noiseOhm =
                ImpedanceEstimator.HALF_RADIUS_95 * Math.sqrt(partVarianceV2(frequencyHz, termsUsed)) / currentA.abs();
        double ladderOhm = Math.sqrt(fit.varianceOhm2(frequencyHz));
        ImpedancePoint point = new ImpedancePoint(
                frequencyHz,
                impedanceOhm.getReal(),
                impedanceOhm.getImaginary(),
                Math.max(noiseOhm, ladderOhm),
                currentA.abs(),
                false);
        if (ladderOhm > 3 * noiseOhm
                && ladderOhm > 0.02 * point.magnitudeOhm()
                && frequencyHz * staircase.span.intervalS() > 0.01) {
            warnings.add(Warnings.Kind.UNSEEN, frequencyHz);
        } else {
            warnings.judgeSignal(point);
        }
        return point;
    }
}
