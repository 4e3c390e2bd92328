package cellfarm.analysis.plot;

import java.util.List;

/** What a figure is drawn on, in pixels from the top left. Colours are 0xRRGGBB. */
interface Canvas {
    void line(List<Spot> spots, int colour, double width);

    void dot(Spot centre, int colour, boolean filled);

    /** {@code along} is the share of the text that lies before the anchor: 0, 0.5 or 1. */
    void text(String text, Spot anchor, double along, int size, boolean upright);

    byte[] finish();

    /** A place on the canvas, or in a panel's own units. */
    record Spot(double x, double y) {}
}
