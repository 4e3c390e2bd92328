package cellfarm.orchestrator.report;

import java.util.Locale;

/** HTML or SVG under construction. Every value that is put in is escaped, so users' text stays text. */
final class Markup {
    private final StringBuilder text = new StringBuilder();

    /** Each {@code ?} of the template takes the next value. A double is a coordinate, and another markup is kept as it is. */
    Markup add(String template, Object... values) {
        int from = 0;
        for (Object value : values) {
            int at = template.indexOf('?', from);
            text.append(template, from, at)
                    .append(
                            value instanceof Markup inner
                                    ? inner.text
                                    : value instanceof Double number
                                            ? String.format(Locale.ROOT, "%.1f", number)
                                            : escape(value.toString()));
            from = at + 1;
        }
        text.append(template, from, template.length());
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private static String escape(String raw) {
        return raw.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;")
                .replaceAll("[\\p{Cc}&&[^\\n\\t]]", "\uFFFD");
    }
}
