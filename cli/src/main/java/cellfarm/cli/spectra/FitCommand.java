package cellfarm.cli.spectra;

import cellfarm.analysis.circuit.Bound;
import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.circuit.CircuitFitter;
import cellfarm.analysis.circuit.Fit;
import cellfarm.analysis.plot.Trace;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm analyze fit}. */
@Command(name = "fit", description = "Fit an equivalent circuit to each spectrum in a file. No guess is needed.")
public final class FitCommand extends SpectraCommand {
    private static final double POOR_RMS = 0.05;
    private static final int MANY = 20;

    @Option(
            names = "--circuit",
            paramLabel = "STRING|NAME",
            description =
                    "Such as 'L0-R0-p(R1,CPE1)', or two-arcs, two-arcs-warburg, randles, randles-branch, r-cpe or split-cpe. Default: chosen for each spectrum.")
    private @Nullable String circuitText;

    @Option(names = "--fix", paramLabel = "NAME=VALUE", description = "Hold a parameter, in SI units. May be repeated.")
    private List<String> fixed = new ArrayList<>();

    @Option(
            names = "--bound",
            paramLabel = "NAME=LOW:HIGH",
            description = "Keep a parameter in a range; either end may be left out. May be repeated.")
    private List<String> bounded = new ArrayList<>();

    @Override
    void analyse(String format, List<Spectrum> spectra) {
        Map<String, Bound> bounds = bounds();
        List<Fitted> fitted = circuitText == null ? choose(spectra) : fit(spectra, Circuit.parse(circuitText), bounds);
        List<Fit> fits = fitted.stream().map(Fitted::fit).toList();
        List<Fit> poor =
                fits.stream().filter(fit -> fit.rmsResidual() > POOR_RMS).toList();
        if (!poor.isEmpty()) {
            warn(
                    "the fit to " + poor.get(0).spectrum()
                            + (poor.size() > 1 ? " and " + (poor.size() - 1) + " more" : "")
                            + " is over 5 % off, so its parameters mean little; try another circuit, and check the data with 'analyze spectrum'");
        }
        plot("fitted", fitted, one -> Trace.of(FitTables.heading(one.fit()), one.spectrum(), one.fit()));
        console.result(new Document(fits, warnings()), () -> FitTables.of(fits));
    }

    private List<Fitted> fit(List<Spectrum> spectra, Circuit circuit, Map<String, Bound> bounds) {
        long free = circuit.parameterNames().size()
                - bounds.values().stream()
                        .filter(bound -> bound.low() == bound.high())
                        .count();
        return withAtLeast((int) (free / 2 + 1), "fitting " + circuit, spectra).parallelStream()
                .map(one -> new Fitted(one, CircuitFitter.fit(one, circuit, bounds)))
                .toList();
    }

    private List<Fitted> choose(List<Spectrum> spectra) {
        if (!fixed.isEmpty() || !bounded.isEmpty()) {
            throw new BadInputException("--fix and --bound name a circuit's parameters; give --circuit too");
        }
        if (spectra.size() > MANY) {
            console.say("Choosing a circuit for each of " + spectra.size()
                    + " spectra. One --circuit for all is faster, and lets you compare them.");
        }
        return withAtLeast(CircuitFitter.FEWEST_FREQUENCIES, "choosing a circuit", spectra).parallelStream()
                .map(one -> new Fitted(one, CircuitFitter.choose(one).orElseThrow()))
                .toList();
    }

    private Map<String, Bound> bounds() {
        Map<String, Bound> bounds = new HashMap<>();
        for (String text : fixed) {
            String[] parts = text.split("=", -1);
            double value = parts.length == 2 ? number(parts[1], Double.NaN) : Double.NaN;
            if (!(value > 0)) {
                throw new BadInputException(
                        "--fix " + text + ": give a name and a number above zero, such as CPE1_1=0.8");
            }
            putOnce(bounds, parts[0], Bound.fixed(value));
        }
        for (String text : bounded) {
            String[] parts = text.split("[=:]", -1);
            double low = parts.length == 3 ? number(parts[1], 0) : Double.NaN;
            double high = parts.length == 3 ? number(parts[2], Double.POSITIVE_INFINITY) : Double.NaN;
            if (!(low >= 0 && high > low)) {
                throw new BadInputException("--bound " + text
                        + ": give a name and a rising range from zero or above, such as R0=0.001:0.01");
            }
            putOnce(bounds, parts[0], new Bound(low, high));
        }
        return bounds;
    }

    private static double number(String text, double whenBlank) {
        return text.isBlank() ? whenBlank : DecimalMark.POINT.parse(text.strip());
    }

    private static void putOnce(Map<String, Bound> bounds, String name, Bound bound) {
        if (bounds.put(name.strip(), bound) != null) {
            throw new BadInputException(name + " is fixed or bounded twice; keep one");
        }
    }

    private record Fitted(Spectrum spectrum, Fit fit) {}

    record Document(List<Fit> fits, List<String> warnings) {}
}
