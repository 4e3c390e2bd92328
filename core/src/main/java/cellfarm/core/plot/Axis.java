package cellfarm.core.plot;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The range of one axis. A logarithmic one is given, and holds, common logarithms. */
public record Axis(double low, double high, boolean logarithmic) {
    private static final int MOST_TICKS = 10;
    private static final List<String> PREFIXES = List.of("p", "n", "µ", "m", "", "k", "M", "G");

    public static Axis around(DoubleSummaryStatistics values, boolean logarithmic) {
        double size = Math.max(Math.abs(values.getMin()), Math.abs(values.getMax()));
        double margin = Math.max(0.06 * (values.getMax() - values.getMin()), size == 0 ? 1 : 0.005 * size);
        return new Axis(values.getMin() - margin, values.getMax() + margin, logarithmic);
    }

    public double span() {
        return high - low;
    }

    public Axis widenedTo(double span) {
        return new Axis((low + high - span) / 2, (low + high + span) / 2, logarithmic);
    }

    /** From 0 at the low end to 1 at the high one. */
    public double share(double value) {
        return Math.max(0, Math.min(1, (value - low) / span()));
    }

    public List<Tick> ticks() {
        if (!logarithmic) {
            return roundNumbers(low, high).stream()
                    .map(value -> new Tick(value.doubleValue(), value.toPlainString()))
                    .toList();
        }
        if (span() < 1) {
            return roundNumbers(Math.pow(10, low), Math.pow(10, high)).stream()
                    .map(value -> new Tick(Math.log10(value.doubleValue()), value.toPlainString()))
                    .toList();
        }
        List<Tick> ticks = new ArrayList<>();
        int stride = (int) Math.ceil(span() / 12);
        for (int decade = (int) Math.floor(low); decade <= high; decade += stride) {
            for (int digit : span() < 2.5 ? List.of(1, 2, 5) : List.of(1)) {
                int thousands = Math.max(-4, Math.min(3, Math.floorDiv(decade, 3)));
                String label = BigDecimal.valueOf(digit)
                        .scaleByPowerOfTen(decade - 3 * thousands)
                        .toPlainString();
                ticks.add(new Tick(decade + Math.log10(digit), (label + " " + PREFIXES.get(thousands + 4)).strip()));
            }
        }
        return ticks.stream()
                .filter(tick -> tick.value() >= low && tick.value() <= high)
                .toList();
    }

    private static List<BigDecimal> roundNumbers(double low, double high) {
        double least = (high - low) / MOST_TICKS;
        BigDecimal step = Stream.of(1, 2, 5, 10, 20)
                .map(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen((int) Math.floor(Math.log10(least))))
                .filter(candidate -> candidate.doubleValue() >= least)
                .findFirst()
                .orElseThrow();
        return LongStream.rangeClosed(
                        (long) Math.ceil(low / step.doubleValue()), (long) Math.floor(high / step.doubleValue()))
                .mapToObj(count -> step.multiply(BigDecimal.valueOf(count)).stripTrailingZeros())
                .toList();
    }

    /** A labelled place on the axis. */
    public record Tick(double value, String label) {}
}
