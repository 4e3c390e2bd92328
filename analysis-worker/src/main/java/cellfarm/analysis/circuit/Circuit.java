package cellfarm.analysis.circuit;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** An equivalent circuit without values, such as {@code L0-R0-p(R1,CPE1)}. */
public final class Circuit {
    static final Map<String, String> NAMED = Map.of(
            "two-arcs", "L0-R0-p(R1,CPE1)-p(R2,CPE2)",
            "two-arcs-warburg", "L0-R0-p(R1,CPE1)-p(R2,CPE2)-W0",
            "randles", "R0-p(R1,C1)-p(R2,C2)",
            "randles-branch", "R0-p(p(R1,C1)-p(R2,C2),R3-C3)",
            "r-cpe", "R0-CPE1",
            "split-cpe", "R0-SCPE1");

    final Node root;
    private final String text;
    private final List<String> names;
    private final List<String> units;

    private Circuit(CircuitParser parsed) {
        root = parsed.root;
        text = parsed.text;
        names = List.copyOf(parsed.names);
        units = List.copyOf(parsed.units);
    }

    /**
     * Reads a circuit string, or one of the names two-arcs, two-arcs-warburg, randles, randles-branch, r-cpe and
     * split-cpe. Anything else gives a {@link BadInputException}.
     */
    public static Circuit parse(String stringOrName) {
        String name = stringOrName
                .strip()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[ _]", "-")
                .replace("-with-a-", "-");
        // "R-CPE" is also a string of two unnumbered elements, and the same circuit either way.
        return new Circuit(new CircuitParser(NAMED.getOrDefault(name, stringOrName)));
    }

    /** Such as R0, CPE1_0 and CPE1_1, in the order of the string. */
    public List<String> parameterNames() {
        return names;
    }

    /** The impedance, given a positive value for each parameter in order. */
    public Spectrum spectrum(double[] values, double... frequenciesHz) {
        if (values.length != size()) {
            throw new IllegalArgumentException(text + " takes " + names + ", not " + values.length + " values");
        }
        Response response = new Response(this, frequenciesHz);
        response.evaluate(
                root,
                IntStream.range(0, size())
                        .mapToDouble(index -> coordinate(index, values[index]))
                        .toArray());
        return new Spectrum(
                text,
                IntStream.range(0, frequenciesHz.length)
                        .mapToObj(at -> new SpectrumPoint(frequenciesHz[at], response.real()[at], response.imag()[at]))
                        .toList());
    }

    int size() {
        return names.size();
    }

    String unit(int parameter) {
        return units.get(parameter);
    }

    boolean isExponent(int parameter) {
        return units.get(parameter).equals(Element.EXPONENT);
    }

    double coordinate(int parameter, double value) {
        return isExponent(parameter) ? value : Math.log(value);
    }

    double value(int parameter, double coordinate) {
        return isExponent(parameter) ? coordinate : Math.exp(coordinate);
    }

    @Override
    public String toString() {
        return text;
    }
}
