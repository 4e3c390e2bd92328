package cellfarm.agent.amplifier;

import cellfarm.agent.instrument.Finding;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.link.LineReader;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Tests the {@link Assumptions} against an amplifier. Every current that it is given is zero. */
final class Examination {
    /** Longer than the slowest data period. */
    private static final long QUIET_MICROS = 1_300_000;

    private static final long LONGEST_MICROS = 10_000_000;
    private static final long POLL_MICROS = 100_000;
    private static final Map<String, String> LINE_ENDINGS = Map.of("\n", "lf", "\r", "cr", "\r\n", "crlf");
    private static final String REPORT = "Run again with --traffic-log DIR, and send the log with a bug report.";

    private final Assumptions assumptions;
    private final Commands commands;
    private final ByteLink link;
    private final LineReader lines;
    private final Clock clock;
    private final double speed;
    private final List<Finding> findings = new ArrayList<>();

    /** What the unit said, with its data lines only counted. */
    private static final class Heard {
        final List<String> texts = new ArrayList<>();
        int samples;
        long spanMicros;

        List<String> starting(String prefix) {
            return texts.stream().filter(text -> text.startsWith(prefix)).toList();
        }
    }

    Examination(Assumptions assumptions, ByteLink link, Clock clock, double speed) {
        this.assumptions = assumptions;
        this.commands = new Commands(assumptions, assumptions.nominalCalibration(0));
        this.link = link;
        this.lines = new LineReader(link);
        this.clock = clock;
        this.speed = speed;
    }

    List<Finding> run() throws IOException {
        if (listen(QUIET_MICROS, text -> false).samples > 0) {
            return List.of(Finding.alreadyOn());
        }
        if (!examineEcho()) {
            return findings;
        }
        try {
            if (examinePulse()) {
                examineSine();
                examineList();
            }
        } finally {
            send(Commands.HALT, assumptions.lineEnding());
        }
        listen(QUIET_MICROS, Commands.HALT::equals);
        return findings;
    }

    private boolean examineEcho() throws IOException {
        if (echoes(assumptions.lineEnding())) {
            findings.add(Finding.ok("echo", "the unit echoes a halt"));
            return true;
        }
        for (String other : new TreeMap<>(LINE_ENDINGS).keySet()) {
            if (!other.equals(assumptions.lineEnding()) && echoes(other)) {
                findings.add(Finding.failed(
                        "echo",
                        "the unit takes another line ending",
                        "Write 'line_ending: " + LINE_ENDINGS.get(other) + "' under 'protocol'."));
                return false;
            }
        }
        findings.add(Finding.failed(
                "echo",
                "the unit does not echo a halt with any line ending",
                "Check that it is on, that this is its port, and the 'driver' and 'baud'."));
        return false;
    }

    private boolean echoes(String lineEnding) throws IOException {
        // The first may be spoilt by what came before it.
        send(Commands.HALT + lineEnding + Commands.HALT, lineEnding);
        return listen(QUIET_MICROS, Commands.HALT::equals).texts.contains(Commands.HALT);
    }

    /** 100 lines at 1 kHz, 10 at 100 Hz, 8 at 10 Hz and one at 1 Hz. */
    private boolean examinePulse() throws IOException {
        Heard heard = play(new Ladder(100, 10, 8), new Output.Current(0, 2000));
        if (!heard.starting("E").isEmpty()) {
            boolean started = heard.texts.contains(commands.start())
                    && heard.texts.indexOf(heard.starting("E").get(0)) > heard.texts.indexOf(commands.start());
            findings.add(Finding.failed(
                    "commands",
                    "the unit reports \"" + heard.starting("E").get(0) + "\"",
                    started
                            ? "Try 'first_configuration: " + (1 - assumptions.firstConfiguration())
                                    + "' under 'protocol'. If it names a limit, check the cell and its leads."
                            : REPORT));
            return false;
        }
        findings.add(Finding.ok("commands", "a set-up, a pulse and a start are taken"));
        findings.add(Finding.of(
                "data lines",
                heard.samples == 119,
                heard.samples + " well-formed lines where the rate ladder gives 119",
                REPORT));
        boolean inTime = Math.abs(heard.spanMicros / 1e6 - 2) < 0.5;
        findings.add(
                speed != 1
                        ? Finding.skipped("time", "the simulator does not run in real time", "")
                        : new Finding(
                                "time",
                                inTime ? Finding.Status.OK : Finding.Status.WARNING,
                                String.format(Locale.ROOT, "a pulse of 2 s took %.2f s", heard.spanMicros / 1e6),
                                inTime ? "" : "Try again with the computer idle. For a simulator, give its 'speed'."));
        examineMessage(heard, "configuration_message", assumptions.configurationMessage());
        examineMessage(heard, "rate_message", assumptions.rateMessage());
        return examineMessage(heard, "ready_message", assumptions.readyMessage());
    }

    private boolean examineMessage(Heard heard, String key, String word) {
        boolean said = !heard.starting("I" + word).isEmpty();
        findings.add(Finding.of(
                key,
                said,
                said
                        ? "I" + word
                        : "no I" + word + " among "
                                + heard.starting("I").stream()
                                        .distinct()
                                        .limit(8)
                                        .toList(),
                "Under 'protocol', set '" + key + "' to the words that follow the I."));
        return said;
    }

    private void examineSine() throws IOException {
        Heard heard = play(new Ladder(1000, 0, 0), new Output.Sine(0, 10, 2));
        findings.add(Finding.of(
                "sine fields",
                heard.starting("E").isEmpty() && Math.abs(heard.samples - 200) <= 1,
                heard.starting("E").isEmpty()
                        ? "two cycles of 10 Hz gave " + heard.samples + " lines at 1 kHz"
                        : "the unit reports \"" + heard.starting("E").get(0) + "\"",
                "Try other values of 'frequency_width' and 'sine_repetitions_width' under 'protocol'."));
    }

    private void examineList() throws IOException {
        Output.Current level = new Output.Current(0, 50);
        Heard heard = play(new Ladder(60, 0, 0), new Output.Steps(List.of(level, level)));
        findings.add(Finding.of(
                "lists",
                heard.samples == 100,
                heard.samples + " lines where a ladder that restarts with each pulse gives 100",
                REPORT));
    }

    private Heard play(Ladder ladder, Output output) throws IOException {
        String setUp = commands.setUp(ladder, Program.Backstop.WIDE_OPEN);
        String ending = assumptions.lineEnding();
        send(Commands.HALT + ending + setUp, ending);
        listen(QUIET_MICROS, setUp::equals);
        send(String.join(ending, commands.configurations(output)) + ending + commands.start(), ending);
        return listen(LONGEST_MICROS, ("I" + assumptions.readyMessage())::equals);
    }

    /** Until a line, or a silence, or at most for a time. */
    private Heard listen(long longestMicros, Predicate<String> isLast) throws IOException {
        Heard heard = new Heard();
        long startMicros = clock.monotonicMicros();
        boolean over = false;
        while (!over) {
            long waitedMicros = clock.monotonicMicros() - startMicros;
            if (!lines.next(POLL_MICROS)) {
                over = waitedMicros > longestMicros || waitedMicros - heard.spanMicros > 2 * QUIET_MICROS;
                continue;
            }
            heard.spanMicros = clock.monotonicMicros() - startMicros;
            over = waitedMicros > longestMicros && lines.isFresh();
            if (DataLines.asSample(lines, 0) != null) {
                heard.samples++;
            } else {
                heard.texts.add(lines.text());
                over |= isLast.test(lines.text());
            }
        }
        return heard;
    }

    private void send(String text, String lineEnding) throws IOException {
        link.write((text + lineEnding).getBytes(StandardCharsets.US_ASCII));
    }
}
