package cellfarm.core.regime.reading;

import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads an impedance sweep, written as a sentence or as a map. */
final class SweepReader {
    private static final String EXAMPLE = "Sweep from 1 kHz to 0.1 Hz at 0.075C with 3 points per decade";
    private static final Pattern DENSITY =
            Pattern.compile("(?i)([1-9]\\d?) (?:points?|frequency|frequencies) ?(?:per|a|/) ?decade");
    private static final int DEFAULT_POINTS_PER_DECADE = 5;
    private static final int MAX_POINTS_PER_DECADE = 99;
    private static final List<String> RANGE_KEYS = List.of("from", "to", "points_per_decade");

    private SweepReader() {}

    static Action.Sweep fromSentence(Sentence sentence) {
        sentence.allowOnly(List.of("from", "to", "at", "with"), EXAMPLE);
        if (sentence.period().isPresent()) {
            throw sentence.problem("A sweep stores every sample. Leave the period out.");
        }
        Tones tones = new Tones(sentence::problem);
        List<Double> frequenciesHz = tones.spacedHz(
                sentence.quantity(sentence.required("from", EXAMPLE), Dimension.FREQUENCY)
                        .value(),
                sentence.quantity(sentence.required("to", EXAMPLE), Dimension.FREQUENCY)
                        .value(),
                sentence.optional("with")
                        .map(words -> pointsPerDecade(sentence, words))
                        .orElse(DEFAULT_POINTS_PER_DECADE));
        Amount amplitude = SentenceReader.amount(
                sentence.quantity(sentence.required("at", EXAMPLE), Dimension.CURRENT, Dimension.C_RATE));
        return tones.sweep(frequenciesHz.stream()
                .map(frequencyHz -> tones.tone(frequencyHz, amplitude, Optional.empty(), Optional.empty()))
                .toList());
    }

    static Step fromMap(int line, YamlNode map, Problems problems) {
        problems.check(() -> map.allowOnly(
                "frequencies", "from", "to", "points_per_decade", "amplitude", "cycles", "settling_cycles"));
        List<Tone> played = map.optional("frequencies").isPresent() ? listed(map, problems) : ranged(map);
        Action.Sweep sweep = new Tones(map::problem).sweep(played);
        String text = played.stream()
                .map(tone -> Numbers.format(tone.frequencyHz()))
                .collect(Collectors.joining(", ", "Sweep ", " Hz"));
        return new Step(line, text, sweep, List.of(), Logging.EVERY_SAMPLE);
    }

    private static int pointsPerDecade(Sentence sentence, String words) {
        Matcher density = DENSITY.matcher(words);
        if (!density.matches()) {
            throw sentence.problem(
                    "'with " + words + "' cannot be read. Write it like 'with 3 points per decade', from 1 to "
                            + MAX_POINTS_PER_DECADE + ".");
        }
        return Integer.parseInt(density.group(1));
    }

    private static List<Tone> ranged(YamlNode map) {
        if (map.optional("from").isEmpty()) {
            throw map.problem("A sweep needs a list of 'frequencies', or 'from' and 'to'.");
        }
        int pointsPerDecade = map.optional("points_per_decade")
                .map(node -> node.integer(1, MAX_POINTS_PER_DECADE))
                .orElse(DEFAULT_POINTS_PER_DECADE);
        return new Tones(map::problem)
                .spacedHz(hertz(map.required("from")), hertz(map.required("to")), pointsPerDecade).stream()
                        .map(frequencyHz -> tone(frequencyHz, map, map))
                        .toList();
    }

    private static List<Tone> listed(YamlNode map, Problems problems) {
        RANGE_KEYS.forEach(key -> map.optional(key)
                .ifPresent(node ->
                        problems.add(node.line(), "'" + key + "' has no meaning beside 'frequencies'. Keep one.")));
        YamlNode list = map.required("frequencies");
        if (list.list().isEmpty()) {
            throw list.problem("'frequencies' needs at least one frequency.");
        }
        List<Tone> tones = new ArrayList<>();
        for (YamlNode entry : list.list()) {
            problems.attempt(() -> {
                        YamlNode frequency = entry.isMap()
                                ? entry.allowOnly("frequency", "amplitude", "cycles", "settling_cycles")
                                        .required("frequency")
                                : entry;
                        return tone(hertz(frequency), entry, map);
                    })
                    .ifPresent(tones::add);
        }
        return tones;
    }

    /** What a frequency's own entry says goes before what the sweep says for all. */
    private static Tone tone(double frequencyHz, YamlNode entry, YamlNode sweep) {
        YamlNode own = entry.isMap() ? entry : sweep;
        Function<String, Optional<YamlNode>> setting = key -> own.optional(key).or(() -> sweep.optional(key));
        YamlNode amplitude = own.optional("amplitude").orElseGet(() -> sweep.required("amplitude"));
        return new Tones(entry::problem)
                .tone(
                        frequencyHz,
                        SentenceReader.amount(amplitude.quantity(Dimension.CURRENT, Dimension.C_RATE)),
                        setting.apply("cycles").map(node -> node.integer(1, Tones.MAX_CYCLES)),
                        setting.apply("settling_cycles").map(node -> node.integer(0, Tones.MAX_CYCLES)));
    }

    private static double hertz(YamlNode node) {
        return node.quantity(Dimension.FREQUENCY).value();
    }
}
