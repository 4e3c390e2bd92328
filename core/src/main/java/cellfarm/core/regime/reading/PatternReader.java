package cellfarm.core.regime.reading;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Segment;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.profile.ProfileOptions;
import cellfarm.core.regime.profile.ProfileReader;
import cellfarm.core.units.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads pulse trains and profiles, each written as a sentence or as a map. */
final class PatternReader {
    private static final String PULSE_EXAMPLE = "Pulse charge at 1C for 1 s, then rest for 25 ms, until 4.1 V";
    private static final String PLAY_EXAMPLE = "Play us06.csv 3 times or until 3 V";
    private static final Pattern PULSE =
            Pattern.compile("(?i)pulse (.+?)(?:,? (\\d+) times?)?((?:,? (?:or )?until .*| ?\\(.*)?)\\.?");
    private static final Pattern PLAY = Pattern.compile(
            "(?i)play (?:\"([^\"]+)\"|(.+?\\.[a-z]{2,4}))(?:,? (?:(\\d+) times?|(repeatedly)))?((?:[, ].*)?)\\.?");
    private static final int MAX_CHARACTERS = 500;
    private static final int MAX_LEVELS = 1000;
    private static final double LONGEST_LEVEL_MILLIS = 86_400_000;

    private final YamlNode entry;
    private final Scope scope;

    /** The entry's placeholders are already filled in. */
    PatternReader(YamlNode entry, Scope scope) {
        this.entry = entry;
        this.scope = scope;
    }

    /** A value, or the values of a list, joined by "or". */
    static String alternatives(YamlNode node) {
        return node.isList()
                ? node.list().stream().map(YamlNode::text).collect(Collectors.joining(" or "))
                : node.text();
    }

    /** The step, if the sentence is one of this class's. */
    Optional<Step> fromSentence() {
        String text = Sentence.tidy(entry.text());
        if (text.length() > MAX_CHARACTERS) {
            return Optional.empty();
        }
        return switch (text.split(" ", 2)[0].toLowerCase(Locale.ROOT)) {
            case "pulse" -> Optional.of(pulseSentence(text));
            case "play" -> Optional.of(playSentence(text));
            case "run" ->
                throw entry.problem("A drive cycle is played from its file. Write it like '" + PLAY_EXAMPLE + "'.");
            default -> Optional.empty();
        };
    }

    Step pulses() {
        scope.problems().check(() -> entry.allowOnly("pulses", "passes", "for", "until", "log"));
        YamlNode list = entry.required("pulses");
        if (list.list().isEmpty() || list.list().size() > MAX_LEVELS) {
            throw list.problem("'pulses' needs from 1 to " + MAX_LEVELS + " levels. For more, use a profile.");
        }
        List<Segment> segments =
                list.list().stream().map(level -> segment(new Sentence(level))).toList();
        String text = list.list().stream()
                .limit(4)
                .map(YamlNode::text)
                .collect(Collectors.joining(", then ", "Pulse ", segments.size() > 4 ? ", …" : ""));
        return fromMap(text, new Action.Pattern(Action.Pattern.Kind.PULSES, segments, passes(0)));
    }

    Step profile() {
        String file = entry.required("profile").text();
        String name = scope.nameOf(file);
        String text = scope.reading().profile(name, entry);
        List<String> keys = new ArrayList<>(List.of("profile", "passes", "for", "until", "log"));
        keys.addAll(ProfileOptions.KEYS);
        entry.allowOnly(keys);
        return fromMap("Play " + file, pattern(name, text, ProfileOptions.of(entry), passes(1)));
    }

    private Step pulseSentence(String text) {
        Matcher parts = matched(PULSE, text, PULSE_EXAMPLE);
        List<Segment> segments = Stream.of(parts.group(1).split("(?i),? (?:and )?then |[,;] ", -1))
                .map(level -> segment(new Sentence(entry, level)))
                .toList();
        Action action = new Action.Pattern(Action.Pattern.Kind.PULSES, segments, times(parts.group(2), 0));
        return SentenceReader.step(text, action, endings(parts.group(3), PULSE_EXAMPLE), scope);
    }

    private Step playSentence(String text) {
        Matcher parts = matched(PLAY, text, PLAY_EXAMPLE);
        String name = scope.nameOf(Objects.requireNonNullElse(parts.group(1), parts.group(2)));
        String table = scope.reading().profile(name, entry);
        int passes = times(parts.group(3), parts.group(4) == null ? 1 : 0);
        Action action = pattern(name, table, ProfileOptions.NONE, passes);
        return SentenceReader.step(text, action, endings(parts.group(5), PLAY_EXAMPLE), scope);
    }

    private Step fromMap(String text, Action.Pattern pattern) {
        List<String> endings = new ArrayList<>();
        entry.optional("for").ifPresent(node -> endings.add(" for " + node.text()));
        entry.optional("until").ifPresent(node -> endings.add(" until " + alternatives(node)));
        String tail = String.join(" or", endings);
        String log = entry.optional("log")
                .map(node -> " (log " + alternatives(node) + ")")
                .orElse("");
        String times = pattern.passes() > 1 ? ", " + pattern.passes() + " times" : "";
        return SentenceReader.step(
                Sentence.tidy(text + times + tail), pattern, endings(tail + log, "until: 3 V or 2 hours"), scope);
    }

    private Action.Pattern pattern(String name, String text, ProfileOptions options, int passes) {
        try {
            return ProfileReader.read(name, text, options, passes);
        } catch (BadInputException e) {
            throw Scope.within(name, e, entry);
        }
    }

    private Sentence endings(String words, String example) {
        Sentence sentence = new Sentence(entry, "Play" + words);
        sentence.allowOnly(List.of("for", "until", "or"), example);
        return sentence;
    }

    private Segment segment(Sentence level) {
        Action action = SentenceReader.action(level, scope.cell(), scope.limits());
        if (!(action instanceof Action.Current || action instanceof Action.Rest)
                || level.period().isPresent()) {
            throw level.problem("A pulse is a current or a rest, for a time. Write it like '" + PULSE_EXAMPLE + "'.");
        }
        level.allowOnly(List.of("at", "for"), PULSE_EXAMPLE);
        String time = level.required("for", PULSE_EXAMPLE);
        double millis = 1000 * level.quantity(time, Dimension.TIME).value();
        if (Math.rint(millis) < 1 || millis > LONGEST_LEVEL_MILLIS || Math.abs(millis - Math.rint(millis)) > 1e-6) {
            throw level.problem("A pulse cannot last " + time + ". Give whole milliseconds, from 1 ms to a day.");
        }
        return new Segment(
                action instanceof Action.Current current ? current.current() : Amount.of(0), Math.round(millis));
    }

    private int passes(int usual) {
        return entry.optional("passes")
                .map(node -> node.text().equalsIgnoreCase("unlimited") ? 0 : node.integer(1, BlockReader.MAX_PASSES))
                .orElse(usual);
    }

    private int times(@Nullable String digits, int usual) {
        if (digits == null) {
            return usual;
        }
        double times = Double.parseDouble(digits);
        if (times < 1 || times > BlockReader.MAX_PASSES) {
            throw entry.problem("It can be played from 1 to " + BlockReader.MAX_PASSES + " times, not " + digits + ".");
        }
        return (int) times;
    }

    private Matcher matched(Pattern form, String text, String example) {
        Matcher parts = form.matcher(text);
        if (!parts.matches()) {
            throw entry.problem("'" + text + "' cannot be read. Write it like '" + example + "'.");
        }
        return parts;
    }
}
