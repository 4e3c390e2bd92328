package cellfarm.analysis.circuit;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.core.input.BadInputException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits circuits without a guess. The same spectrum always gives the same fit. Safe on any number of threads. */
public final class CircuitFitter {
    /** The fewest that a circuit is chosen for. */
    public static final int FEWEST_FREQUENCIES = 3;

    private static final List<String> BODIES = List.of(
            "R0",
            "R0-CPE1",
            "R0-p(R1,C1)",
            "R0-p(R1,CPE1)",
            "R0-SCPE1",
            "R0-p(R1,C1)-C2",
            "R0-p(R1,C1)-p(R2,C2)",
            "R0-p(R1,C1)-W0",
            "R0-p(R1,CPE1)-W0",
            "R0-p(R1-W1,CPE1)",
            "R0-p(R1,CPE1)-CPE2",
            "R0-p(R1,CPE1)-p(R2,CPE2)",
            "R0-p(R1,CPE1)-p(R2,CPE2)-W0",
            "R0-p(R1,CPE1)-p(R2,CPE2)-CPE3",
            "R0-p(R1,CPE1)-p(R2,CPE2)-p(R3,CPE3)");
    /** A closer fit than this rms earns no further parameter. */
    private static final double CLOSE_ENOUGH = 3e-4;

    private CircuitFitter() {}

    /** Too few points for the circuit give a {@link BadInputException}. */
    public static Fit fit(Spectrum spectrum, Circuit circuit) {
        return fit(spectrum, circuit, Map.of());
    }

    /** With some parameters, by name, fixed or bounded. */
    public static Fit fit(Spectrum spectrum, Circuit circuit, Map<String, Bound> bounds) {
        Box box = Box.of(circuit, bounds);
        if (2 * spectrum.frequencies() <= box.free().length) {
            throw new BadInputException("the spectrum '" + spectrum.name() + "' has " + spectrum.frequencies()
                    + " frequencies, too few for the " + box.free().length + " free parameters of " + circuit
                    + "; fit a smaller circuit, or fix some parameters");
        }
        Misfit misfit = new Misfit(circuit, spectrum);
        double[] best = new Search(misfit, box).best(spectrum);
        double chi2 = misfit.chi2(best);
        Uncertainty uncertainty = new Uncertainty(misfit, box, best);
        return new Fit(
                spectrum.name(),
                circuit.toString(),
                chi2,
                Math.sqrt(chi2 / spectrum.points().size()),
                IntStream.range(0, circuit.size())
                        .mapToObj(index -> uncertainty.parameter(
                                index, bounds.get(circuit.parameterNames().get(index))))
                        .toList());
    }

    /** Fits the usual circuits of a cell and keeps the one that earns its parameters best. Empty with too few points. */
    public static Optional<Fit> choose(Spectrum spectrum) {
        if (spectrum.frequencies() < FEWEST_FREQUENCIES) {
            return Optional.empty();
        }
        boolean inductive = spectrum.rising().get(spectrum.points().size() - 1).imagOhm() > 0;
        List<String> leads = inductive ? List.of("L0-", "La0-") : List.of("", "L0-");
        return choose(
                spectrum,
                BODIES.stream()
                        .flatMap(body -> leads.stream().map(lead -> Circuit.parse(lead + body)))
                        .toList());
    }

    /** The same among given circuits. Those with more parameters than there are frequencies are left out. */
    public static Optional<Fit> choose(Spectrum spectrum, List<Circuit> circuits) {
        return circuits.stream()
                .filter(circuit -> circuit.size() <= spectrum.frequencies())
                .map(circuit -> fit(spectrum, circuit))
                .min(Comparator.comparingDouble(
                        fit -> cost(fit, spectrum.points().size())));
    }

    /** The Bayesian information criterion, in which a parameter that is not determined counts three times. */
    private static double cost(Fit fit, int points) {
        int parameters = fit.parameters().stream()
                .mapToInt(parameter -> parameter.determined() ? 1 : 3)
                .sum();
        return 4 * points * Math.log(Math.hypot(fit.rmsResidual(), CLOSE_ENOUGH)) + parameters * Math.log(2.0 * points);
    }
}
