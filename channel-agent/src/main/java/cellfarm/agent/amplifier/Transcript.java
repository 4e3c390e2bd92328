package cellfarm.agent.amplifier;

import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.link.LineReader;
import cellfarm.core.sample.Sample;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the lines of one started program into timed events. Data lines carry no time, so it counts them. */
final class Transcript {
    private static final long SILENCE_MICROS = 3_000_000;
    private static final long EARLY_END_MICROS = 500_000;

    private static final Pattern CONFIGURATION_NUMBER = Pattern.compile("\\d{1,4}");

    private final Assumptions assumptions;
    private final Output output;
    private final Ladder ladder;
    private final @Nullable LagWatch lagWatch;
    private final Queue<InstrumentEvent> events = new ArrayDeque<>();
    /** For a list: how many data lines come before each configuration. Otherwise empty. */
    private final long[] linesBeforeConfiguration;

    private long lines;
    private long lastLineAtMicros;
    private long haltSentAtMicros;
    private boolean haltSent;
    private boolean haltEchoed;
    private boolean faulted;
    private boolean endedWhole;

    /** Without a lag watch, the count is not checked against the host's clock. */
    Transcript(Assumptions assumptions, Program program, @Nullable LagWatch lagWatch, long nowMicros) {
        this.assumptions = assumptions;
        this.output = program.output();
        this.ladder = Ladder.of(program);
        List<Output.Steps.Pulse> pulses = output instanceof Output.Steps list ? list.pulses() : List.of();
        linesBeforeConfiguration = new long[pulses.size()];
        for (int index = 1; index < pulses.size(); index++) {
            Output.Steps.Pulse before = pulses.get(index - 1);
            linesBeforeConfiguration[index] = linesBeforeConfiguration[index - 1]
                    + 1000 * (before.onMillis() + before.offMillis()) / ladder.timeOfMicros(1);
        }
        this.lagWatch = lagWatch;
        this.lastLineAtMicros = nowMicros;
    }

    @Nullable
    InstrumentEvent nextEvent() {
        return events.poll();
    }

    void haltSent(long nowMicros) {
        if (!haltSent) {
            haltSent = true;
            haltSentAtMicros = nowMicros;
        }
    }

    boolean isOverdue(long nowMicros) {
        return nowMicros - lastLineAtMicros > periodMicros() + SILENCE_MICROS;
    }

    /** Whether it has gone on for too long after a halt, however much it still says. */
    boolean ignoresHalt(long nowMicros) {
        return haltSent && nowMicros - haltSentAtMicros > SILENCE_MICROS;
    }

    void accept(LineReader line, long nowMicros) {
        Sample sample = DataLines.asSample(line, ladder.timeOfMicros(lines + 1));
        if (sample != null) {
            onSample(sample, line.isFresh(), nowMicros);
            return;
        }
        String text = line.text();
        if (text.equals(Commands.HALT)) {
            haltEchoed = true;
        } else if (text.equals("I" + assumptions.readyMessage())) {
            onReady(nowMicros);
        } else if (text.startsWith("I" + assumptions.configurationMessage()) && !looksLikeData(text)) {
            onConfiguration(
                    text.substring(1 + assumptions.configurationMessage().length())
                            .strip());
        } else if (text.startsWith("I" + assumptions.rateMessage())) {
            onRate(text.substring(1 + assumptions.rateMessage().length()).strip());
        } else if (text.startsWith("E") && !looksLikeData(text)) {
            fault("the amplifier reported \"" + text.substring(1) + "\"");
        } else if (!text.startsWith("I") || looksLikeData(text)) {
            // Two lines run together when the ending between them is what was damaged.
            long count = Math.round(line.length() / (DataLines.LENGTH + 1.0));
            skip(Math.max(1, count), "garbled data line");
            lastLineAtMicros = nowMicros;
        }
    }

    private static boolean looksLikeData(String text) {
        return text.chars().filter(Character::isDigit).count() > DataLines.LENGTH * 3 / 4;
    }

    private void onSample(Sample sample, boolean fresh, long nowMicros) {
        long periodMicros = periodMicros();
        lines++;
        lastLineAtMicros = nowMicros;
        events.add(new InstrumentEvent.Sampled(sample));
        if (lagWatch == null) {
            return;
        }
        if (lagWatch.isEarly(sample.timeMicros(), nowMicros)) {
            fault("the amplifier sends data faster than the rate it announced"
                    + " (for a simulator that runs faster than real time, give its \"speed\" in the rack file)");
        } else if (fresh) {
            skip(lagWatch.lostLines(sample.timeMicros(), nowMicros, periodMicros), "data lines missing, by the clock");
        }
    }

    private void onConfiguration(String number) {
        if (linesBeforeConfiguration.length == 0
                || !CONFIGURATION_NUMBER.matcher(number).matches()) {
            return;
        }
        int index = Integer.parseInt(number) - assumptions.firstConfiguration();
        if (index >= 0 && index < linesBeforeConfiguration.length) {
            skip(linesBeforeConfiguration[index] - lines, "data lines missing, by the count");
            lines = linesBeforeConfiguration[index];
        }
    }

    private void onRate(String rateHz) {
        for (int rung = 0; rung < Ladder.RUNGS; rung++) {
            if (rateHz.equals(Long.toString(1_000_000 / Ladder.periodMicros(rung)))) {
                long dueLines = ladder.linesBefore(rung);
                if (linesBeforeConfiguration.length > 0 && ladder.rungAfter(0) == rung) {
                    return;
                }
                if (linesBeforeConfiguration.length == 0 && ladder.rungAfter(dueLines) == rung) {
                    skip(dueLines - lines, "data lines missing, by the count");
                    lines = dueLines;
                } else {
                    fault("the amplifier announced " + rateHz + " Hz, a rate that it was told to skip");
                }
            }
        }
    }

    private void onReady(long nowMicros) {
        if (!haltSent && !faulted) {
            onRanOut(nowMicros);
        }
        // After a halt, the end is the answer to it: the list may have run out just before.
        if (haltSent == haltEchoed) {
            long lastMicros = ladder.timeOfMicros(lines);
            long byClockMicros = lastMicros + Math.min(periodMicros(), nowMicros - lastLineAtMicros);
            boolean timed = !(output instanceof Output.Voltage);
            long endMicros = !timed
                    ? byClockMicros
                    : endedWhole ? output.durationMicros() : Math.min(output.durationMicros(), byClockMicros);
            events.add(new InstrumentEvent.Ended(Math.max(lastMicros, endMicros), endedWhole));
        }
    }

    private void onRanOut(long nowMicros) {
        long unheardMicros = output.durationMicros() - ladder.timeOfMicros(lines);
        if (unheardMicros > nowMicros - lastLineAtMicros + 2 * periodMicros() + EARLY_END_MICROS) {
            fault("the amplifier stopped before the end of its program; it may have restarted");
            return;
        }
        long missing = 0;
        // A sine's end is rounded, so a line due at that very microsecond proves nothing by its absence.
        long endMicros = output.durationMicros() - (output instanceof Output.Sine ? 1 : 0);
        while (ladder.timeOfMicros(lines + missing + 1) <= endMicros) {
            missing++;
        }
        skip(missing, "data lines missing, by the count");
        endedWhole = true;
    }

    private void skip(long count, String cause) {
        if (count > 0) {
            events.add(
                    new InstrumentEvent.Missed(ladder.timeOfMicros(lines), ladder.timeOfMicros(lines + count), cause));
            lines += count;
        }
    }

    private void fault(String message) {
        if (!faulted) {
            faulted = true;
            events.add(new InstrumentEvent.Fault(message));
        }
    }

    private long periodMicros() {
        return Ladder.periodMicros(ladder.rungAfter(lines));
    }
}
