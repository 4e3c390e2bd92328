package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.TestResult.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How far each spectrum's shape is from that of the others. The series resistance and inductance are taken out first,
 * since contacts and leads set them. Each frequency's real and imaginary part is then counted in robust sigmas from the
 * median, and the score is the rms of these over the decade where it is largest.
 */
public final class ShapeOutliers {
    /** Above this, the leads show more than the cell does. */
    private static final double HIGHEST_HZ = 1100;

    private static final double DECADE = 10.5;
    private static final int FEWEST_POINTS = 3;
    private static final double SAME_FREQUENCY_SHARE = 0.02;
    /** Floors of a sigma, without which a few like cells would make an outlier of any other. */
    private static final double LEAST_SHARE_OF_ARCS = 0.015;

    private static final double LEAST_SHARE_OF_IMPEDANCE = 0.003;

    private ShapeOutliers() {}

    /** A score for each spectrum. It is empty for one that lacks some of the usual frequencies, and for all if too few are left. */
    public static List<Optional<Double>> scores(List<List<Point>> spectra) {
        List<List<Point>> sorted = spectra.stream()
                .map(points -> points.stream()
                        .filter(point -> point.frequencyHz() <= HIGHEST_HZ)
                        .sorted(Comparator.comparingDouble(Point::frequencyHz))
                        .toList())
                .toList();
        double[] gridHz = usualGridHz(sorted);
        List<List<Point>> usable =
                sorted.stream().filter(points -> fits(points, gridHz)).toList();
        if (usable.size() < Spread.FEWEST || gridHz.length < FEWEST_POINTS) {
            return Collections.nCopies(spectra.size(), Optional.empty());
        }
        List<double[]> shapes = usable.stream().map(ShapeOutliers::shapeOhm).toList();
        List<Spread> usual = spreads(usable, shapes);
        return sorted.stream()
                .map(points -> fits(points, gridHz)
                        ? Optional.of(score(shapeOhm(points), usual, gridHz))
                        : Optional.<Double>empty())
                .toList();
    }

    private static double[] usualGridHz(List<List<Point>> spectra) {
        List<List<Point>> alike = spectra.stream().collect(Collectors.groupingBy(List::size)).entrySet().stream()
                .max(Comparator.comparingInt((Map.Entry<Integer, List<List<Point>>> group) ->
                                group.getValue().size())
                        .thenComparing(Map.Entry::getKey))
                .map(Map.Entry::getValue)
                .orElse(List.of(List.of()));
        return IntStream.range(0, alike.get(0).size())
                .mapToDouble(at -> median(alike, at, Point::frequencyHz))
                .toArray();
    }

    private static boolean fits(List<Point> points, double[] gridHz) {
        return points.size() == gridHz.length
                && IntStream.range(0, gridHz.length)
                        .allMatch(
                                at -> Math.abs(points.get(at).frequencyHz() / gridHz[at] - 1) <= SAME_FREQUENCY_SHARE);
    }

    /** Real and imaginary parts in turn. The top frequency is left out: it has become zero. */
    private static double[] shapeOhm(List<Point> points) {
        Point top = points.get(points.size() - 1);
        double[] shape = new double[2 * (points.size() - 1)];
        for (int at = 0; at < points.size() - 1; at++) {
            Point point = points.get(at);
            shape[2 * at] = point.realOhm() - top.realOhm();
            shape[2 * at + 1] = point.imagOhm() - top.imagOhm() * point.frequencyHz() / top.frequencyHz();
        }
        return shape;
    }

    private static List<Spread> spreads(List<List<Point>> spectra, List<double[]> shapes) {
        List<Spread> spreads = new ArrayList<>();
        for (int at = 0; 2 * at < shapes.get(0).length; at++) {
            double[] realOhm = column(shapes, 2 * at);
            double[] imagOhm = column(shapes, 2 * at + 1);
            double leastOhm = DoubleStream.of(
                            LEAST_SHARE_OF_ARCS * Math.hypot(Spread.medianOf(realOhm), Spread.medianOf(imagOhm)),
                            LEAST_SHARE_OF_IMPEDANCE
                                    * median(spectra, at, point -> Math.hypot(point.realOhm(), point.imagOhm())),
                            Math.sqrt(2) * median(spectra, at, Point::sigmaOhm),
                            Double.MIN_NORMAL)
                    .max()
                    .orElseThrow();
            spreads.add(Spread.of(realOhm, leastOhm).orElseThrow());
            spreads.add(Spread.of(imagOhm, leastOhm).orElseThrow());
        }
        return spreads;
    }

    private static double score(double[] shapeOhm, List<Spread> usual, double[] gridHz) {
        int points = shapeOhm.length / 2;
        double worst = 0;
        int end = 0;
        for (int from = 0; end < points; from++) {
            while (end < points && gridHz[end] <= DECADE * gridHz[from]) {
                end++;
            }
            double sum = 0;
            for (int at = 2 * from; at < 2 * end; at++) {
                sum += Math.pow(
                        (shapeOhm[at] - usual.get(at).median()) / usual.get(at).sigma(), 2);
            }
            worst = Math.max(worst, sum / (2 * (end - from)));
        }
        return Math.sqrt(worst);
    }

    private static double[] column(List<double[]> shapes, int at) {
        return shapes.stream().mapToDouble(shape -> shape[at]).toArray();
    }

    private static double median(List<List<Point>> spectra, int at, ToDoubleFunction<Point> part) {
        return Spread.medianOf(
                spectra.stream().map(points -> points.get(at)).mapToDouble(part).toArray());
    }
}
