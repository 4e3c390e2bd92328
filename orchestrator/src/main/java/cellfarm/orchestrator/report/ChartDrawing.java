package cellfarm.orchestrator.report;

import cellfarm.core.plot.Axis;
import cellfarm.orchestrator.report.Chart.Kind;
import cellfarm.orchestrator.report.Chart.Point;
import cellfarm.orchestrator.report.Chart.Rule;
import cellfarm.orchestrator.report.Chart.Series;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A chart as a figure with inline SVG. Series differ in shape and dashes too, so that they survive a grey printer. */
final class ChartDrawing {
    /** After Okabe and Ito's palette for colour-blind readers. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

    private static final List<String> SHAPES = List.of(
            "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
            "m-2.7-2.7h5.4v5.4h-5.4z",
            "m0-3.8l3.5 6.2h-7z",
            "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z",
            "m0 3.8l3.5-6.2h-7z");
    private static final List<String> DASHES = List.of("none", "7 3", "2 2", "8 2 2 2");
    private static final double LEFT = 58;
    private static final double TOP = 14;
    private static final double WIDTH = 390;
    private static final double HEIGHT = 236;
    private static final double LABEL_ROOM = 7;

    private final Chart chart;
    private final List<String> names;
    private final List<Series> series;
    private final List<Rule> rules;
    private final Markup svg = new Markup();
    private final Axis across;
    private final Axis up;

    private ChartDrawing(Chart chart, List<Series> series) {
        this.chart = chart;
        this.series = series;
        names = series.stream().map(Series::name).distinct().toList();
        rules = chart.rules.stream()
                .map(rule -> new Rule(rule.label(), rule.upright(), scaled(rule.at(), !rule.upright() && chart.logY)))
                .filter(rule -> Double.isFinite(rule.at()))
                .toList();
        DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
        DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
        series.forEach(one -> one.points().forEach(point -> {
            List.of(point.x() - chart.binWidth / 2, point.x() + chart.binWidth / 2)
                    .forEach(xs::accept);
            List.of(point.y(), point.low(), point.high()).forEach(ys::accept);
        }));
        rules.forEach(rule -> (rule.upright() ? xs : ys).accept(rule.at()));
        Axis x = Axis.around(xs, false);
        Axis y =
                chart.binWidth > 0 ? new Axis(0, Math.max(10, 1.08 * ys.getMax()), false) : Axis.around(ys, chart.logY);
        double perPixel = Math.max(x.span() / WIDTH, y.span() / HEIGHT);
        across = chart.equalAxes ? x.widenedTo(perPixel * WIDTH) : x;
        up = chart.equalAxes ? y.widenedTo(perPixel * HEIGHT) : y;
    }

    static Markup of(Chart chart) {
        List<Series> drawn = chart.series.stream()
                .map(one -> new Series(
                        one.name(),
                        one.kind(),
                        one.points().stream()
                                .map(point -> placed(chart, point))
                                .filter(point -> Double.isFinite(point.x() + point.y()))
                                .toList()))
                .filter(one -> !one.points().isEmpty())
                .toList();
        return new Markup()
                .add(
                        "<figure><figcaption>?</figcaption>?</figure>",
                        chart.title,
                        drawn.isEmpty()
                                ? new Markup().add("<p class='quiet'>Nothing has been measured for this yet.</p>")
                                : new ChartDrawing(chart, drawn).draw());
    }

    private static Point placed(Chart chart, Point point) {
        double y = scaled(point.y(), chart.logY);
        double low = scaled(point.low(), chart.logY);
        double high = scaled(point.high(), chart.logY);
        return new Point(point.x(), y, Double.isFinite(low) ? low : y, Double.isFinite(high) ? high : y);
    }

    private static double scaled(double value, boolean logarithmic) {
        return logarithmic ? Math.log10(value) : value;
    }

    private Markup draw() {
        svg.add("<svg viewBox='0 0 460 292' role='img' aria-label='?'>", chart.title);
        drawAxes();
        series.forEach(this::draw);
        for (Rule rule : rules) {
            if (rule.upright()) {
                double x = x(rule.at());
                svg.add(
                        "<path class='rule' d='M? ?v?'/><text class='note' text-anchor='end' transform='translate(? ?) rotate(-90)'>?</text>",
                        x,
                        TOP,
                        HEIGHT,
                        x - 3,
                        TOP + 4,
                        rule.label());
            } else {
                svg.add(
                        "<path class='rule' d='M? ?h?'/><text class='note' x='?' y='?'>?</text>",
                        LEFT,
                        y(rule.at()),
                        WIDTH,
                        LEFT + 4,
                        y(rule.at()) - 3,
                        rule.label());
            }
        }
        svg.add("</svg><ul class='legend'>");
        names.stream().filter(name -> !name.isEmpty()).forEach(this::drawKey);
        return svg.add("</ul>");
    }

    private void drawAxes() {
        double freeFrom = 0;
        for (Axis.Tick tick : across.ticks()) {
            double x = x(tick.value());
            double half = tick.label().length() * LABEL_ROOM / 2;
            svg.add("<path class='grid' d='M? ?v?'/>", x, TOP, HEIGHT);
            if (x - half >= freeFrom) {
                svg.add("<text x='?' y='?' text-anchor='middle'>?</text>", x, TOP + HEIGHT + 15, tick.label());
                freeFrom = x + half + LABEL_ROOM;
            }
        }
        for (Axis.Tick tick : up.ticks()) {
            svg.add(
                    "<path class='grid' d='M? ?h?'/><text x='?' y='?' text-anchor='end'>?</text>",
                    LEFT,
                    y(tick.value()),
                    WIDTH,
                    LEFT - 5,
                    y(tick.value()) + 4,
                    tick.label());
        }
        svg.add("<rect class='frame' x='?' y='?' width='?' height='?'/>", LEFT, TOP, WIDTH, HEIGHT)
                .add(
                        "<text class='axis' x='?' y='?' text-anchor='middle'>?</text>",
                        LEFT + WIDTH / 2,
                        TOP + HEIGHT + 35,
                        chart.xLabel)
                .add(
                        "<text class='axis' transform='translate(12 ?) rotate(-90)' text-anchor='middle'>?</text>",
                        TOP + HEIGHT / 2,
                        chart.yLabel);
    }

    private void draw(Series one) {
        Markup path = new Markup();
        List<Point> points = one.points();
        switch (one.kind()) {
            case LINE -> {
                points.forEach(point -> path.add(" ?,?", x(point.x()), y(point.y())));
                svg.add(
                        "<polyline points='?' fill='none' stroke='?' stroke-width='1.4' stroke-dasharray='?'/>",
                        path,
                        pick(COLOURS, one.name()),
                        pick(DASHES, one.name()));
            }
            case BAND -> {
                points.forEach(point -> path.add(" ?,?", x(point.x()), y(point.high())));
                for (int at = points.size() - 1; at >= 0; at--) {
                    path.add(" ?,?", x(points.get(at).x()), y(points.get(at).low()));
                }
                svg.add("<polygon points='?' fill='?' opacity='0.16'/>", path, pick(COLOURS, one.name()));
            }
            case BARS -> {
                points.forEach(point -> path.add(
                        "M? ?V?H?V?z",
                        x(point.x() - chart.binWidth / 2),
                        y(0),
                        y(point.y()),
                        x(point.x() + chart.binWidth / 2),
                        y(0)));
                svg.add("<path d='?' fill='#7fb8d8' stroke='#0072b2' stroke-width='0.6'/>", path);
            }
            case DOTS -> {
                for (Point point : points) {
                    path.add("M? ??", x(point.x()), y(point.y()), pick(SHAPES, one.name()));
                    if (point.high() > point.low()) {
                        path.add("M? ?h4m-2 0V?m-2 0h4", x(point.x()) - 2, y(point.low()), y(point.high()));
                    }
                }
                svg.add("<path d='?' fill='none' stroke='?' stroke-width='1.1'/>", path, pick(COLOURS, one.name()));
            }
        }
    }

    private void drawKey(String name) {
        List<Kind> kinds = series.stream()
                .filter(one -> one.name().equals(name))
                .map(Series::kind)
                .toList();
        svg.add("<li><svg viewBox='0 0 26 10' fill='none' stroke='?'>", pick(COLOURS, name));
        if (kinds.contains(Kind.BAND)) {
            svg.add("<rect width='26' height='10' stroke='none' fill='?' opacity='0.16'/>", pick(COLOURS, name));
        }
        if (kinds.contains(Kind.LINE)) {
            svg.add("<path d='M0 5h26' stroke-width='1.4' stroke-dasharray='?'/>", pick(DASHES, name));
        }
        if (kinds.contains(Kind.DOTS)) {
            svg.add("<path d='M13 5?'/>", pick(SHAPES, name));
        }
        svg.add("</svg>?</li>", name);
    }

    private String pick(List<String> styles, String name) {
        return styles.get(names.indexOf(name) % styles.size());
    }

    private double x(double value) {
        return LEFT + WIDTH * across.share(value);
    }

    private double y(double value) {
        return TOP + HEIGHT * (1 - up.share(value));
    }
}
