package cellfarm.analysis.plot;

import cellfarm.analysis.plot.Canvas.Spot;
import cellfarm.core.plot.Axis;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One pair of axes, with dots and lines in its own units. */
final class Panel {
    private static final int GRID = 0xe4e4e4;
    private static final int FRAME = 0x555555;

    private final String xLabel;
    private final String yLabel;
    private final Scales scales;
    private final List<Series> series = new ArrayList<>();

    /** Which axes are logarithmic; EQUAL is linear, and keeps a semicircle round. */
    enum Scales {
        EQUAL,
        LOG_X,
        LOG_BOTH
    }

    /** How a series is drawn. */
    enum Mark {
        DOTS,
        RINGS,
        LINE
    }

    Panel(String xLabel, String yLabel, Scales scales) {
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.scales = scales;
    }

    <T> void add(List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y, Mark mark, int colour) {
        List<Spot> spots = items.stream()
                .map(item -> new Spot(
                        scales == Scales.EQUAL ? x.applyAsDouble(item) : Math.log10(x.applyAsDouble(item)),
                        scales == Scales.LOG_BOTH ? Math.log10(y.applyAsDouble(item)) : y.applyAsDouble(item)))
                .toList();
        if (!spots.isEmpty()) {
            series.add(new Series(spots, mark, colour));
        }
    }

    /** The box is that of the axes; the labels lie outside it. Nothing is drawn without a series. */
    void draw(Canvas canvas, double left, double top, double width, double height) {
        if (series.isEmpty()) {
            return;
        }
        Axis across = Axis.around(all(Spot::x), scales != Scales.EQUAL);
        Axis up = Axis.around(all(Spot::y), scales == Scales.LOG_BOTH);
        double perPixel = Math.max(across.span() / width, up.span() / height);
        Axis x = scales == Scales.EQUAL ? across.widenedTo(perPixel * width) : across;
        Axis y = scales == Scales.EQUAL ? up.widenedTo(perPixel * height) : up;
        double right = left + width;
        double bottom = top + height;
        for (Axis.Tick tick : x.ticks()) {
            double at = left + width * x.share(tick.value());
            canvas.line(List.of(new Spot(at, top), new Spot(at, bottom)), GRID, 1);
            canvas.text(tick.label(), new Spot(at, bottom + 16), 0.5, 11, false);
        }
        for (Axis.Tick tick : y.ticks()) {
            double at = bottom - height * y.share(tick.value());
            canvas.line(
                    List.of(new Spot(left, at), new Spot(right, at)),
                    tick.label().equals("0") ? 0xaaaaaa : GRID,
                    1);
            canvas.text(tick.label(), new Spot(left - 6, at + 4), 1, 11, false);
        }
        canvas.line(
                List.of(
                        new Spot(left, top),
                        new Spot(right, top),
                        new Spot(right, bottom),
                        new Spot(left, bottom),
                        new Spot(left, top)),
                FRAME,
                1);
        canvas.text(xLabel, new Spot(left + width / 2, bottom + 36), 0.5, 13, false);
        canvas.text(yLabel, new Spot(left - 54, top + height / 2), 0.5, 13, true);
        for (Series one : series) {
            List<Spot> placed = one.spots().stream()
                    .map(spot -> new Spot(left + width * x.share(spot.x()), bottom - height * y.share(spot.y())))
                    .toList();
            if (one.mark() == Mark.LINE) {
                canvas.line(placed, one.colour(), 1.3);
            } else {
                placed.forEach(spot -> canvas.dot(spot, one.colour(), one.mark() == Mark.DOTS));
            }
        }
    }

    private DoubleSummaryStatistics all(ToDoubleFunction<Spot> part) {
        return series.stream()
                .flatMap(one -> one.spots().stream())
                .mapToDouble(part)
                .summaryStatistics();
    }

    private record Series(List<Spot> spots, Mark mark, int colour) {}
}
