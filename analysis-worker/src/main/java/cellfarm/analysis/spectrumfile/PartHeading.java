package cellfarm.analysis.spectrumfile;

import cellfarm.analysis.table.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A heading read as a part's, such as "-Im(Z)/mOhm".
 *
 * @param unit what follows the name; empty when nothing does
 */
record PartHeading(Part part, int column, boolean negated, boolean loose, String unit) {
    private static final int LONGEST = 60;
    private static final String DIVIDERS = " _/()[]{},.:";
    private static final Pattern COMMENT_MARK = Pattern.compile("^[#%]\\s*");
    private static final Pattern DASH = Pattern.compile("[−–]");
    private static final Pattern PRIME = Pattern.compile("[′’‘`´]");
    private static final Pattern DOUBLE_PRIME = Pattern.compile("[\"″”“]");
    private static final Pattern HYPHEN = Pattern.compile("(?<=\\p{L})-(?=\\p{L})");
    private static final Pattern MINUS = Pattern.compile("(?i)'?-\\s*|(?:negative|neg|minus)[ _.]*");

    private static final Pattern TRAILING_MINUS = Pattern.compile("(?i)^(.+?)[ _]neg(?:ative|ated)?(?![a-z])");

    /** The headings of a row that may be this part's, best first. */
    static List<PartHeading> in(Row row, Part part) {
        return IntStream.range(0, row.cells().size())
                .mapToObj(column -> read(part, column, row.cell(column)))
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingInt(PartHeading::doubt))
                .toList();
    }

    /** Lower is likelier. */
    int doubt() {
        int ofUnit = part.factor(unit).isPresent() ? 0 : unit.isEmpty() ? 1 : 2;
        return (loose ? 6 : 0) + 2 * ofUnit + (negated ? 1 : 0);
    }

    /** Whether the heading is the part's beyond reasonable doubt: "Re(Y)/S" starts like a real part and is none. */
    boolean isClear() {
        return unit.isEmpty() || part.factor(unit).isPresent() || unit.matches("M(?iu:hz|ohms?|Ω)");
    }

    static String withoutDividers(String text) {
        StringBuilder kept = new StringBuilder();
        text.chars().filter(next -> DIVIDERS.indexOf(next) < 0).forEach(next -> kept.append((char) next));
        return kept.toString();
    }

    private static Optional<PartHeading> read(Part part, int column, String heading) {
        if (heading.isEmpty() || heading.length() > LONGEST || Character.isDigit(heading.charAt(0))) {
            return Optional.empty();
        }
        String text = COMMENT_MARK.matcher(heading).replaceFirst("");
        text = PRIME.matcher(DASH.matcher(text).replaceAll("-")).replaceAll("'");
        text = DOUBLE_PRIME
                .matcher(text)
                .replaceAll("''")
                .replace('（', '(')
                .replace('）', ')')
                .replace(" in ", " ");
        text = HYPHEN.matcher(text).replaceAll(" ");
        text = TRAILING_MINUS.matcher(text).replaceFirst("-$1");
        Matcher minus = MINUS.matcher(text);
        boolean negated = part.mayBeNegated() && minus.lookingAt();
        text = negated ? text.substring(minus.end()) : text;
        for (int end = text.length(); end > 0; end--) {
            if (end < text.length() && !endsWord(text, end)) {
                continue;
            }
            String name = withoutDividers(text.substring(0, end)).toLowerCase(Locale.ROOT);
            boolean plain = part.names.matcher(name).matches();
            if (plain || part.looseNames.matcher(name).matches()) {
                String unit = withoutDividers(text.substring(end));
                boolean angular = unit.isEmpty() && name.matches("angularfrequency|omega|ω");
                return Optional.of(new PartHeading(part, column, negated, !plain, angular ? "rads" : unit));
            }
        }
        return Optional.empty();
    }

    private static boolean endsWord(String text, int end) {
        return DIVIDERS.indexOf(text.charAt(end)) >= 0
                || (Character.isLowerCase(text.charAt(end - 1)) && Character.isUpperCase(text.charAt(end)));
    }
}
