package cellfarm.orchestrator.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A plot in a report. Series of one name share a colour, a shape and an entry in the legend; an empty name has no entry. */
public final class Chart {
    private static final int MOST_BINS = 40;

    /** A value, with the interval that is drawn as its error bar or band. One that is not finite is left out. */
    public record Point(double x, double y, double low, double high) {
        public Point(double x, double y) {
            this(x, y, y, y);
        }
    }

    enum Kind {
        DOTS,
        LINE,
        BAND,
        BARS
    }

    record Series(String name, Kind kind, List<Point> points) {}

    record Rule(String label, boolean upright, double at) {}

    final String title;
    final String xLabel;
    final String yLabel;
    final List<Series> series = new ArrayList<>();
    final List<Rule> rules = new ArrayList<>();
    boolean logY;
    boolean equalAxes;
    double binWidth;

    public Chart(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    /** How many of the values fall in each of some equal bins. */
    public static Chart histogram(String title, String xLabel, List<Double> values) {
        Chart chart = new Chart(title, xLabel, "Cells");
        List<Double> finite = values.stream().filter(Double::isFinite).toList();
        DoubleSummaryStatistics all =
                finite.stream().mapToDouble(Double::doubleValue).summaryStatistics();
        int[] counts = new int[Math.min(MOST_BINS, 1 + 2 * (int) Math.sqrt(finite.size()))];
        double span = all.getMax() - all.getMin();
        chart.binWidth = span > 0 ? span / counts.length : Math.max(1e-9, Math.abs(all.getAverage()) / 100);
        finite.forEach(value -> counts[Math.min(counts.length - 1, (int) ((value - all.getMin()) / chart.binWidth))]++);
        List<Point> bars = new ArrayList<>();
        for (int bin = 0; bin < counts.length; bin++) {
            if (counts[bin] > 0) {
                bars.add(new Point(all.getMin() + (bin + 0.5) * chart.binWidth, counts[bin], 0, counts[bin]));
            }
        }
        return chart.add("", Kind.BARS, bars);
    }

    /** Marks, with error bars where the points have an interval. */
    public Chart dots(String name, List<Point> points) {
        return add(name, Kind.DOTS, points);
    }

    public Chart line(String name, List<Point> points) {
        return add(name, Kind.LINE, points);
    }

    /** Shades the points' intervals. */
    public Chart band(String name, List<Point> points) {
        return add(name, Kind.BAND, points);
    }

    /** A dashed line across the plot, such as a limit. */
    public Chart ruleAtY(String label, double y) {
        rules.add(new Rule(label, false, y));
        return this;
    }

    public Chart ruleAtX(String label, double x) {
        rules.add(new Rule(label, true, x));
        return this;
    }

    public Chart logarithmicY() {
        logY = true;
        return this;
    }

    /** Keeps a semicircle round, as a Nyquist plot must. */
    public Chart withEqualAxes() {
        equalAxes = true;
        return this;
    }

    private Chart add(String name, Kind kind, List<Point> points) {
        series.add(new Series(name, kind, List.copyOf(points)));
        return this;
    }
}
