package cellfarm.core.regime.reading;

import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Drive;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Preset;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a stepped-sine sweep, written as a sentence or as a map. */
final class SweepReader {
    private static final String EXAMPLE = "Sweep from 1 kHz to 0.1 Hz at 0.075C with 3 points per decade";
    private static final Pattern DENSITY =
            Pattern.compile("(?i)([1-9]\\d?) (?:points?|frequency|frequencies) ?(?:per|a|/) ?decade");
    private static final Pattern RESISTANCE = Pattern.compile("(?i)(?:the )?(?:AC|1 ?kHz) resistance");
    private static final List<String> RANGE_KEYS = List.of("from", "to", "points_per_decade");
    private static final List<String> HOLD_KEYS = List.of("hold_until", "hold_for");
    private static final Amount USUAL_HOLD_END = Amount.ofCapacity(1 / 500.0);
    private static final double USUAL_HOLD_S = 6 * 3600;

    private SweepReader() {}

    static Action.Sweep fromSentence(Sentence sentence) {
        sentence.allowOnly(List.of("from", "to", "at", "with"), EXAMPLE);
        Tones tones = new Tones(sentence::problem);
        List<Double> frequenciesHz = tones.spacedHz(
                ExcitationReader.hertz(sentence, "from", EXAMPLE),
                ExcitationReader.hertz(sentence, "to", EXAMPLE),
                sentence.optional("with")
                        .map(words -> pointsPerDecade(sentence, words))
                        .orElse(Tones.USUAL_POINTS_PER_DECADE));
        return tones.sweep(frequenciesHz, Strength.of(sentence, sentence.required("at", EXAMPLE)));
    }

    /** The one point near 1 kHz whose real part a data sheet calls the AC resistance. */
    static Action.Sweep resistance(Sentence sentence) {
        if (sentence.optional("")
                .filter(words -> RESISTANCE.matcher(words).matches())
                .isEmpty()) {
            throw sentence.problem("Write it like 'Measure 1 kHz resistance', or 'Measure 1 kHz resistance at 1 A'.");
        }
        sentence.allowOnly(List.of("", "at"), "Measure 1 kHz resistance at 1 A");
        Strength strength = sentence.optional("at")
                .map(words -> Strength.of(sentence, words))
                .orElseGet(() -> Strength.forResponse(Strength.USUAL_RESPONSE_V, sentence::problem));
        return new Tones(sentence::problem).sweep(List.of(1000.0), strength);
    }

    static Step fromMap(int line, YamlNode map, Problems problems) {
        problems.check(() -> map.allowOnly(Stream.of(
                        List.of("frequencies", "cycles", "settling_cycles", "hold_at"),
                        RANGE_KEYS,
                        HOLD_KEYS,
                        Strength.KEYS)
                .flatMap(List::stream)
                .toList()));
        Drive drive = Strength.drive(map, 0);
        List<Tone> played = map.optional("frequencies").isPresent() ? listed(map, drive, problems) : ranged(map, drive);
        Action.Sweep sweep =
                new Action.Sweep(new Tones(map::problem).sweep(played).tones(), drive, preset(map));
        String text = played.stream()
                .map(tone -> Numbers.format(tone.frequencyHz()))
                .collect(Collectors.joining(", ", "Sweep ", " Hz"));
        return new Step(line, text, sweep, List.of(), Logging.EVERY_SAMPLE);
    }

    private static @Nullable Preset preset(YamlNode map) {
        if (map.optional("hold_at").isEmpty()) {
            if (HOLD_KEYS.stream().anyMatch(key -> map.optional(key).isPresent())) {
                throw map.problem("Say what to hold before each frequency, like 'hold_at: 50 %' or 'hold_at: 3.8 V'.");
            }
            return null;
        }
        Quantity level = map.required("hold_at").quantity(Dimension.SHARE, Dimension.VOLTAGE);
        Amount endCurrent = map.optional("hold_until")
                .map(node -> node.quantity(Dimension.CURRENT, Dimension.C_RATE))
                .map(current -> new Amount(current.value(), current.dimension() == Dimension.C_RATE))
                .orElse(USUAL_HOLD_END);
        double longestS = map.optional("hold_for")
                .map(node -> node.quantity(Dimension.TIME).value())
                .orElse(USUAL_HOLD_S);
        if (endCurrent.value() <= 0 || longestS < 1) {
            throw map.problem("'hold_until' must be above zero, and 'hold_for' at least a second.");
        }
        return new Preset(level.value(), level.dimension() == Dimension.SHARE, endCurrent, longestS);
    }

    private static int pointsPerDecade(Sentence sentence, String words) {
        Matcher density = DENSITY.matcher(words);
        if (!density.matches()) {
            throw sentence.problem(
                    "'with " + words + "' cannot be read. Write it like 'with 3 points per decade', from 1 to "
                            + Tones.MAX_POINTS_PER_DECADE + ".");
        }
        return Integer.parseInt(density.group(1));
    }

    private static List<Tone> ranged(YamlNode map, Drive drive) {
        if (map.optional("from").isEmpty()) {
            throw map.problem("A sweep needs a list of 'frequencies', or 'from' and 'to'.");
        }
        return Tones.spacedHz(map).stream()
                .map(frequencyHz -> tone(frequencyHz, map, map, drive))
                .toList();
    }

    private static List<Tone> listed(YamlNode map, Drive drive, Problems problems) {
        ExcitationReader.refuseBeside(map, "frequencies", RANGE_KEYS, problems);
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
                        return tone(ExcitationReader.hertz(frequency), entry, map, drive);
                    })
                    .ifPresent(tones::add);
        }
        return tones;
    }

    /** What a frequency's own entry says goes before what the sweep says for all. */
    private static Tone tone(double frequencyHz, YamlNode entry, YamlNode sweep, Drive drive) {
        YamlNode own = entry.isMap() ? entry : sweep;
        Function<String, Optional<YamlNode>> setting = key -> own.optional(key).or(() -> sweep.optional(key));
        return new Tones(entry::problem)
                .tone(
                        frequencyHz,
                        Strength.amplitude(own.optional("amplitude").isPresent() ? own : sweep, drive),
                        setting.apply("cycles").map(node -> node.integer(1, Tones.MAX_CYCLES)),
                        setting.apply("settling_cycles").map(node -> node.integer(0, Tones.MAX_CYCLES)));
    }
}
