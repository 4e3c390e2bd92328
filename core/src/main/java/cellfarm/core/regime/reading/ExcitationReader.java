package cellfarm.core.regime.reading;

import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.units.Dimension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The steps that measure impedance, as sentences and as maps. */
final class ExcitationReader {
    static final List<String> VERBS = List.of("Sweep", "Multisine", "PRBS", "Measure");
    static final List<String> KEYS = List.of("sweep", "multisine", "prbs");

    private ExcitationReader() {}

    /** Empty when the sentence is of another kind. */
    static Optional<Step> fromSentence(Sentence sentence) {
        if (VERBS.stream().noneMatch(sentence.verb()::equalsIgnoreCase)) {
            return Optional.empty();
        }
        if (sentence.period().isPresent()) {
            throw sentence.problem("An impedance measurement stores every sample. Leave the period out.");
        }
        Action action = switch (sentence.verb().toLowerCase(Locale.ROOT)) {
            case "multisine" -> MultisineReader.fromSentence(sentence);
            case "prbs" -> PrbsReader.fromSentence(sentence);
            case "measure" -> SweepReader.resistance(sentence);
            default -> SweepReader.fromSentence(sentence);
        };
        return Optional.of(new Step(sentence.line(), sentence.text(), action, List.of(), Logging.EVERY_SAMPLE));
    }

    /** Reads the map under one of {@link #KEYS}. */
    static Step fromMap(String key, int line, YamlNode map, Problems problems) {
        return switch (key) {
            case "multisine" -> MultisineReader.fromMap(line, map, problems);
            case "prbs" -> PrbsReader.fromMap(line, map, problems);
            default -> SweepReader.fromMap(line, map, problems);
        };
    }

    static double hertz(YamlNode node) {
        return node.quantity(Dimension.FREQUENCY).value();
    }

    static double hertz(Sentence sentence, String keyword, String example) {
        return sentence.quantity(sentence.required(keyword, example), Dimension.FREQUENCY)
                .value();
    }

    /** Refuses keys that another one makes meaningless. */
    static void refuseBeside(YamlNode map, String key, List<String> others, Problems problems) {
        others.forEach(other -> map.optional(other)
                .ifPresent(node ->
                        problems.add(node.line(), "'" + other + "' has no meaning beside '" + key + "'. Keep one.")));
    }

    /** The constant that the text names, in lower case and with hyphens. */
    static <T extends Enum<T>> T choice(YamlNode node, T[] constants) {
        List<String> names = Stream.of(constants).map(ExcitationReader::word).toList();
        return constants[names.indexOf(node.oneOf(names))];
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Such as "from 0.02 Hz to 81.9 Hz". */
    static String band(DoubleStream frequenciesHz) {
        DoubleSummaryStatistics band = frequenciesHz.summaryStatistics();
        return "from " + rough(Dimension.FREQUENCY, band.getMin()) + " to " + rough(Dimension.FREQUENCY, band.getMax());
    }

    /** To three digits, and never more than the value, so that advice to use it can be followed. */
    static String rough(Dimension dimension, double value) {
        return dimension.format(BigDecimal.valueOf(value * (1 + 1e-12))
                .round(new MathContext(3, RoundingMode.DOWN))
                .doubleValue());
    }
}
