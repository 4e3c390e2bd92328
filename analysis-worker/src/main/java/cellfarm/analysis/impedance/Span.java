package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A record, or its beginning, with what one pass over it shows. The first {@link #HEAD_SAMPLES} samples stay in memory,
 * so a short record is read only once.
 */
final class Span {
    static final int HEAD_SAMPLES = 1 << 17;
    private static final int FEWEST_SAMPLES = 12;
    private static final int GROWTH = 16;
    private static final int INTERVALS_EXAMINED = 4096;

    final Range voltage = new Range();
    final Range current = new Range();
    private final SampleSource source;
    private final double intervalS;
    private double[] head = new double[3 * 1024];
    private long count;
    private double endS;
    private double longestGapS;
    private double longestGapFromS;

    Span(SampleSource source) {
        this.source = source;
        source.forEach(this::take);
        intervalS = count < 2 ? Double.NaN : usualIntervalS();
    }

    private void take(double timeS, double voltageV, double currentA) {
        if (count < HEAD_SAMPLES) {
            int at = 3 * (int) count;
            if (at == head.length) {
                head = Arrays.copyOf(head, 2 * at);
            }
            head[at] = timeS;
            head[at + 1] = voltageV;
            head[at + 2] = currentA;
        }
        if (count > 0 && timeS - endS > longestGapS) {
            longestGapS = timeS - endS;
            longestGapFromS = endS;
        }
        count++;
        endS = timeS;
        voltage.take(voltageV);
        current.take(currentA);
    }

    long count() {
        return count;
    }

    double durationS() {
        return endS - head[0];
    }

    double startS() {
        return head[0];
    }

    double firstCurrentA() {
        return head[2];
    }

    double longestGapS() {
        return longestGapS;
    }

    double longestGapFromS() {
        return longestGapFromS;
    }

    /** Why nothing can be estimated at so many frequencies, if that is so. */
    Optional<String> obstacle(int frequencies) {
        long needed = FEWEST_SAMPLES + 2L * frequencies;
        if (count < needed || durationS() <= 0) {
            return Optional.of(
                    "too few samples: " + count + ", where at least " + needed + " at different times are needed");
        }
        if (current.isConstant()) {
            return Optional.of("no excitation: the current never changes");
        }
        return voltage.isConstant() ? Optional.of("no response: the voltage never changes") : Optional.empty();
    }

    /** Gives every sample less the first one, which keeps sums of squares precise. */
    void forEach(SampleSource.Sink sink) {
        double startS = head[0];
        double firstV = head[1];
        double firstA = head[2];
        SampleSource samples = count <= HEAD_SAMPLES ? this::replayHead : source;
        samples.forEach((timeS, voltageV, currentA) -> {
            // A file that is still being written has grown since the first pass.
            if (timeS <= endS) {
                sink.accept(timeS - startS, voltageV - firstV, currentA - firstA);
            }
        });
    }

    private void replayHead(SampleSource.Sink sink) {
        for (int at = 0; at < 3 * Math.min(count, HEAD_SAMPLES); at += 3) {
            sink.accept(head[at], head[at + 1], head[at + 2]);
        }
    }

    /** The samples between two times, counted from the start. */
    Span between(double fromS, double toS) {
        SampleSource samples = count <= HEAD_SAMPLES ? this::replayHead : source;
        return new Span(sink -> samples.forEach((timeS, voltageV, currentA) -> {
            if (timeS - head[0] >= fromS && timeS - head[0] <= toS) {
                sink.accept(timeS, voltageV, currentA);
            }
        }));
    }

    /** The shortest beginning worth searching. */
    Span opening() {
        if (count <= HEAD_SAMPLES) {
            return this;
        }
        Span opening = new Span(this::replayHead);
        return opening.durationS() > 0 ? opening : this;
    }

    /** A longer beginning, yet short enough that frequencies found in the last one still fit it. */
    Span after(Span beginning) {
        double untilS = head[0] + GROWTH * beginning.durationS();
        if (untilS >= endS) {
            return this;
        }
        Span longer = new Span(sink -> source.forEach((timeS, voltageV, currentA) -> {
            if (timeS <= untilS) {
                sink.accept(timeS, voltageV, currentA);
            }
        }));
        return longer.durationS() > beginning.durationS() ? longer : this;
    }

    /** The usual time between samples, unmoved by gaps and by rounded time stamps. */
    double intervalS() {
        return intervalS;
    }

    private double usualIntervalS() {
        double[] intervalsS = IntStream.range(1, (int) Math.min(count, INTERVALS_EXAMINED))
                .mapToDouble(row -> head[3 * row] - head[3 * row - 3])
                .sorted()
                .toArray();
        double medianS = intervalsS[intervalsS.length / 2];
        return medianS == 0
                ? durationS() / (count - 1)
                : Arrays.stream(intervalsS)
                        .filter(intervalS -> intervalS < 1.9 * medianS)
                        .average()
                        .orElseThrow();
    }

    /** The extremes and the resolution of one signal, relative to its first value. */
    static final class Range {
        private double first = Double.NaN;
        private double last;
        private double lowest;
        private double highest;
        private double finestStep = Double.POSITIVE_INFINITY;

        private void take(double reading) {
            if (Double.isNaN(first)) {
                first = reading;
            }
            double value = reading - first;
            double step = Math.abs(value - last);
            if (step > 0 && step < finestStep) {
                finestStep = step;
            }
            if (value < lowest) {
                lowest = value;
            } else if (value > highest) {
                highest = value;
            }
            last = value;
        }

        double width() {
            return highest - lowest;
        }

        boolean isConstant() {
            return lowest == highest;
        }

        /** Whether a value sits at an extreme that the fitted signal passes by more than rounding explains. */
        boolean clips(double value, double fitted) {
            double overshoot = value == highest ? fitted - value : value == lowest ? value - fitted : 0;
            return overshoot > finestStep && overshoot > 0.005 * (highest - lowest);
        }
    }
}
