package cellfarm.core.regime.reading;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Drive;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** An excitation's amplitude with its drive, as the user asked for them. */
record Strength(Amount amplitude, Drive drive) {
    static final List<String> KEYS = List.of("amplitude", "response", "soc_swing", "bias", "spectrum");
    static final double USUAL_RESPONSE_V = 0.005;

    private static final double LEAST_RESPONSE_V = 1e-4;
    private static final double MOST_RESPONSE_V = 0.1;
    private static final int MOST_KNOWN_POINTS = 500;

    /** A current, a C-rate, or the voltage that the response should have. */
    static Strength of(Quantity quantity, Function<String, BadInputException> refusal) {
        return quantity.dimension() == Dimension.VOLTAGE
                ? forResponse(quantity.value(), refusal)
                : new Strength(amplitude(quantity, refusal), Drive.AS_WRITTEN);
    }

    static Strength of(Sentence sentence, String words) {
        return of(sentence.quantity(words, Dimension.CURRENT, Dimension.C_RATE, Dimension.VOLTAGE), sentence::problem);
    }

    static Strength forResponse(double responseV, Function<String, BadInputException> refusal) {
        if (responseV < LEAST_RESPONSE_V || responseV > MOST_RESPONSE_V) {
            throw refusal.apply("A response of " + Dimension.VOLTAGE.format(responseV)
                    + " cannot measure impedance. Stay between 0.1 mV and 100 mV; 5 mV is usual.");
        }
        return new Strength(Drive.USUAL_CEILING, Drive.forResponse(responseV));
    }

    /** Without a {@code response}, the default one applies; 0 for none. */
    static Drive drive(YamlNode map, double defaultResponseV) {
        double responseV = map.optional("response")
                .map(node -> forResponse(node.quantity(Dimension.VOLTAGE).value(), node::problem)
                        .drive()
                        .responseV())
                .orElse(defaultResponseV);
        Optional<YamlNode> spectrum = map.optional("spectrum");
        if (responseV == 0 && spectrum.isPresent()) {
            throw spectrum.get()
                    .problem("'spectrum' shapes the amplitudes for a response. Add one, like 'response: 5 mV'.");
        }
        return new Drive(
                responseV,
                map.optional("soc_swing").map(Strength::swingShare).orElse(0.0),
                map.optional("bias")
                        .map(node -> amount(node.quantity(Dimension.CURRENT, Dimension.C_RATE)))
                        .orElse(Amount.of(0)),
                spectrum.map(Strength::magnitudesOhm).orElse(Map.of()));
    }

    /** The map's own amplitude, which a drive with a response can do without. */
    static Amount amplitude(YamlNode map, Drive drive) {
        if (map.optional("amplitude").isPresent()) {
            YamlNode node = map.required("amplitude");
            Quantity quantity = node.quantity(Dimension.CURRENT, Dimension.C_RATE, Dimension.VOLTAGE);
            if (quantity.dimension() == Dimension.VOLTAGE) {
                throw node.problem(
                        "'amplitude' is a current. In a sweep or a multisine, a voltage goes under 'response'.");
            }
            return amplitude(quantity, node::problem);
        }
        if (drive.responseV() == 0) {
            throw map.problem("This step needs a value for 'amplitude', like 1 A, or for 'response', like 5 mV.");
        }
        return Drive.USUAL_CEILING;
    }

    static Amount amplitude(Quantity quantity, Function<String, BadInputException> refusal) {
        if (quantity.value() <= 0) {
            throw refusal.apply("An amplitude must be above zero.");
        }
        return amount(quantity);
    }

    private static Amount amount(Quantity quantity) {
        return new Amount(quantity.value(), quantity.dimension() == Dimension.C_RATE);
    }

    private static double swingShare(YamlNode node) {
        double share = node.quantity(Dimension.SHARE).value();
        if (share <= 0 || share > Drive.MOST_SWING_SHARE) {
            throw node.problem("'soc_swing' must be above zero and at most "
                    + Dimension.SHARE.format(Drive.MOST_SWING_SHARE) + ".");
        }
        return share;
    }

    private static Map<Double, Double> magnitudesOhm(YamlNode table) {
        if (table.map().size() > MOST_KNOWN_POINTS) {
            throw table.problem("'spectrum' may have " + MOST_KNOWN_POINTS + " points at most.");
        }
        Map<Double, Double> magnitudesOhm = new HashMap<>();
        table.map().forEach((frequency, magnitude) -> {
            double frequencyHz;
            try {
                frequencyHz = Quantity.parse(frequency, Dimension.FREQUENCY).value();
            } catch (BadQuantityException e) {
                throw magnitude.problem(String.valueOf(e.getMessage()));
            }
            double magnitudeOhm = magnitude.quantity(Dimension.RESISTANCE).value();
            if (frequencyHz <= 0 || magnitudeOhm <= 0 || magnitudesOhm.put(frequencyHz, magnitudeOhm) != null) {
                throw magnitude.problem(
                        "'spectrum' needs each frequency once, with values above zero, like '1 Hz: 2.5 mOhm'.");
            }
        });
        return magnitudesOhm;
    }
}
