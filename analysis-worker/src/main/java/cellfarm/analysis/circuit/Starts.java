package cellfarm.analysis.circuit;

import cellfarm.analysis.spectrum.Spectrum;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Starting points for any circuit. Time constants and exponents are drawn over the measured band; with those set,
 * the terms in series are linear in their size, which is solved for.
 */
final class Starts {
    private static final int SWEEPS = 30;
    /** A term that starts at nothing has no slope to grow by. */
    private static final double LEAST_SHARE = 0.02;

    private final Misfit misfit;
    private final Box box;
    private final List<Node> terms;
    private final SplittableRandom seeds = new SplittableRandom(1);
    private final double logFastestS;
    private final double logSlowestS;
    private final double typicalOhm;

    Starts(Misfit misfit, Box box, Spectrum spectrum) {
        this.misfit = misfit;
        this.box = box;
        terms = misfit.circuit.root.terms();
        logFastestS = Math.log(0.5 / (2 * Math.PI * spectrum.highestHz()));
        logSlowestS = Math.log(10 / (2 * Math.PI * spectrum.lowestHz()));
        typicalOhm = spectrum.rising().get(spectrum.points().size() / 2).magnitudeOhm();
    }

    double[] next() {
        long[] draws = seeds.longs(terms.size()).toArray();
        double[] coordinates = new double[misfit.circuit.size()];
        double[][] real = new double[terms.size()][];
        double[][] imag = new double[terms.size()][];
        for (int term = 0; term < terms.size(); term++) {
            place(term, draws[term], typicalOhm, coordinates);
            misfit.response.evaluate(terms.get(term), coordinates);
            real[term] = misfit.response.real().clone();
            imag[term] = misfit.response.imag().clone();
        }
        double[] sizes = sizes(real, imag);
        for (int term = 0; term < terms.size(); term++) {
            place(term, draws[term], typicalOhm * sizes[term], coordinates);
        }
        return coordinates;
    }

    /** Least squares above a floor, one term at a time. */
    private double[] sizes(double[][] real, double[][] imag) {
        int count = terms.size();
        double[][] products = new double[count][count];
        double[] wanted = new double[count];
        for (int term = 0; term < count; term++) {
            wanted[term] = misfit.dot(real[term], imag[term], misfit.real, misfit.imag);
            for (int other = 0; other <= term; other++) {
                products[term][other] = misfit.dot(real[term], imag[term], real[other], imag[other]);
                products[other][term] = products[term][other];
            }
        }
        double[] sizes = new double[count];
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int term = 0; term < count; term++) {
                double rest = wanted[term];
                for (int other = 0; other < count; other++) {
                    rest -= other == term ? 0 : products[term][other] * sizes[other];
                }
                sizes[term] = Math.max(LEAST_SHARE / Math.sqrt(products[term][term]), rest / products[term][term]);
            }
        }
        return sizes;
    }

    /** The same seed gives the same shape at any size. */
    private void place(int term, long seed, double ohm, double[] coordinates) {
        SplittableRandom random = new SplittableRandom(seed);
        place(terms.get(term), ohm, drawTauS(random), random, coordinates);
    }

    private double drawTauS(SplittableRandom random) {
        return Math.exp(random.nextDouble(logFastestS, logSlowestS));
    }

    private void place(Node node, double ohm, double tauS, SplittableRandom random, double[] coordinates) {
        if (node instanceof Node.Leaf leaf) {
            double exponent = random.nextDouble(0.5, 1);
            for (int index = leaf.from(); index < leaf.to(); index++) {
                exponent = misfit.circuit.isExponent(index) ? box.clamp(index, exponent) : exponent;
            }
            double[] values = leaf.element().typical(ohm, tauS, exponent, Math.exp(random.nextDouble(-2, 2)));
            for (int index = leaf.from(); index < leaf.to(); index++) {
                coordinates[index] = box.clamp(index, misfit.circuit.coordinate(index, values[index - leaf.from()]));
            }
            return;
        }
        Node.Group group = (Node.Group) node;
        for (Node part : group.parts()) {
            // Elements in parallel meet at one frequency, which makes an arc; whatever else is inside has its own.
            boolean meets = group.parallel() && part instanceof Node.Leaf;
            place(
                    part,
                    meets ? ohm : ohm * Math.exp(random.nextDouble(-1.5, 1)),
                    meets ? tauS : drawTauS(random),
                    random,
                    coordinates);
        }
    }
}
