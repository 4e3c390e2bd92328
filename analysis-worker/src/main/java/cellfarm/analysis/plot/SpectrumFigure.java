package cellfarm.analysis.plot;

import cellfarm.analysis.plot.Canvas.Spot;
import cellfarm.analysis.plot.Panel.Mark;
import cellfarm.analysis.plot.Panel.Scales;
import cellfarm.analysis.relaxation.RelaxationTimes;
import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.core.input.ExplainedException;
import java.util.List;

/** Nyquist and Bode plots with the model and its residuals, and the relaxation times where there are any. */
public final class SpectrumFigure {
    /** As many as the eye tells apart by colour. */
    public static final int MOST_TRACES = 8;

    /** After Okabe and Ito's palette for colour-blind readers, with grey for its yellow. */
    private static final List<Integer> COLOURS =
            List.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x888888);

    private static final int WIDTH = 1100;
    private static final int LEFT = 80;
    private static final int PANEL_WIDTH = 450;
    private static final int PANEL_HEIGHT = 290;
    private static final int ROW_HEIGHT = 350;
    private static final int CAPTION_HEIGHT = 18;
    private static final int LONGEST_CAPTION = 150;

    private final String title;
    private final List<Trace> traces;

    /** Draws the first {@link #MOST_TRACES}. */
    public SpectrumFigure(String title, List<Trace> traces) {
        this.title = title;
        this.traces = traces.stream().limit(MOST_TRACES).toList();
    }

    public byte[] svg() {
        return draw(new SvgCanvas(WIDTH, height()));
    }

    public byte[] png() {
        System.setProperty("java.awt.headless", "true");
        try {
            return draw(new PngCanvas(WIDTH, height()));
        } catch (LinkageError | InternalError e) {
            throw new ExplainedException(
                    "this Java has no fonts or graphics library to draw a PNG with; plot to an .svg file");
        }
    }

    private int top() {
        return 56 + CAPTION_HEIGHT * traces.size();
    }

    private int height() {
        return top()
                + ROW_HEIGHT
                        * (traces.stream()
                                        .allMatch(trace -> trace.distribution().isEmpty())
                                ? 2
                                : 3);
    }

    private byte[] draw(Canvas canvas) {
        double largestOhm = traces.stream()
                .flatMap(trace -> trace.measured().points().stream())
                .mapToDouble(SpectrumPoint::magnitudeOhm)
                .max()
                .orElse(1);
        double perOhm = largestOhm < 1 ? 1e3 : largestOhm < 1e4 ? 1 : 1e-3;
        String unit = largestOhm < 1 ? " / mΩ" : largestOhm < 1e4 ? " / Ω" : " / kΩ";
        Panel nyquist = new Panel("Re Z" + unit, "−Im Z" + unit, Scales.EQUAL);
        Panel magnitude = new Panel("Frequency / Hz", "|Z|" + unit, Scales.LOG_BOTH);
        Panel phase = new Panel("Frequency / Hz", "Phase / °", Scales.LOG_X);
        Panel residuals =
                new Panel("Frequency / Hz (filled: real, open: imaginary)", "Residual / % of |Z|", Scales.LOG_X);
        Panel times = new Panel("Relaxation time τ / s", "Resistance for each unit of ln τ" + unit, Scales.LOG_X);
        canvas.text(shortened(title), new Spot(LEFT, 26), 0, 15, false);
        for (int at = 0; at < traces.size(); at++) {
            Trace trace = traces.get(at);
            int colour = COLOURS.get(at);
            canvas.dot(new Spot(LEFT + 4, 44 + CAPTION_HEIGHT * at), colour, true);
            canvas.text(shortened(trace.caption()), new Spot(LEFT + 14, 48 + CAPTION_HEIGHT * at), 0, 12, false);
            for (Mark mark : List.of(Mark.RINGS, Mark.LINE)) {
                List<SpectrumPoint> points =
                        mark == Mark.LINE ? trace.model() : trace.measured().points();
                nyquist.add(
                        points, point -> point.realOhm() * perOhm, point -> -point.imagOhm() * perOhm, mark, colour);
                magnitude.add(points, SpectrumPoint::frequencyHz, point -> point.magnitudeOhm() * perOhm, mark, colour);
                phase.add(points, SpectrumPoint::frequencyHz, SpectrumPoint::phaseDegrees, mark, colour);
            }
            residuals.add(
                    trace.residuals(), Residual::frequencyHz, residual -> 100 * residual.real(), Mark.DOTS, colour);
            residuals.add(
                    trace.residuals(), Residual::frequencyHz, residual -> 100 * residual.imag(), Mark.RINGS, colour);
            times.add(
                    trace.distribution(),
                    RelaxationTimes.Density::tauS,
                    density -> density.densityOhm() * perOhm,
                    Mark.LINE,
                    colour);
        }
        int second = 2 * LEFT + PANEL_WIDTH + 10;
        nyquist.draw(canvas, LEFT, top(), PANEL_WIDTH, PANEL_HEIGHT);
        magnitude.draw(canvas, second, top(), PANEL_WIDTH, PANEL_HEIGHT);
        residuals.draw(canvas, LEFT, top() + ROW_HEIGHT, PANEL_WIDTH, PANEL_HEIGHT);
        phase.draw(canvas, second, top() + ROW_HEIGHT, PANEL_WIDTH, PANEL_HEIGHT);
        times.draw(canvas, LEFT, top() + 2 * ROW_HEIGHT, second + PANEL_WIDTH - LEFT, PANEL_HEIGHT);
        return canvas.finish();
    }

    private static String shortened(String text) {
        return text.length() > LONGEST_CAPTION ? text.substring(0, LONGEST_CAPTION) + "…" : text;
    }
}
