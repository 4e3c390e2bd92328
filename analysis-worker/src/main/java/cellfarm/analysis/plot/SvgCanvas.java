package cellfarm.analysis.plot;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Needs no fonts or graphics libraries, which a server may lack. */
final class SvgCanvas implements Canvas {
    private final StringBuilder svg = new StringBuilder();

    SvgCanvas(int width, int height) {
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d' font-family='sans-serif'>",
                width, height);
        add("<rect width='%d' height='%d' fill='white'/>", width, height);
    }

    @Override
    public void line(List<Spot> spots, int colour, double width) {
        String points = spots.stream()
                .map(spot -> String.format(Locale.ROOT, "%.1f,%.1f", spot.x(), spot.y()))
                .collect(Collectors.joining(" "));
        add("<polyline points='%s' fill='none' stroke='#%06x' stroke-width='%.1f'/>", points, colour, width);
    }

    @Override
    public void dot(Spot centre, int colour, boolean filled) {
        add(
                "<circle cx='%.1f' cy='%.1f' r='2.5' stroke='#%06x' fill='#%06x'/>",
                centre.x(), centre.y(), colour, filled ? colour : 0xffffff);
    }

    @Override
    public void text(String text, Spot anchor, double along, int size, boolean upright) {
        add(
                "<text transform='translate(%.1f %.1f)%s' text-anchor='%s' font-size='%d'>%s</text>",
                anchor.x(),
                anchor.y(),
                upright ? " rotate(-90)" : "",
                along == 0 ? "start" : along == 1 ? "end" : "middle",
                size,
                text.replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replaceAll("[\\p{Cc}\\p{Cs}\\p{Cn}]", "?"));
    }

    @Override
    public byte[] finish() {
        return (svg + "</svg>\n").getBytes(StandardCharsets.UTF_8);
    }

    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not among the dependencies.
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
