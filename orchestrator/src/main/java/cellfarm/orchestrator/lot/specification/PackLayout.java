package cellfarm.orchestrator.lot.specification;

import cellfarm.core.input.BadInputException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** So many groups in series, each of so many cells in parallel. */
public record PackLayout(int series, int parallel) {
    private static final Pattern TEXT = Pattern.compile("(?i)([1-9]\\d{0,2}) ?s(?: ?([1-9]\\d{0,2}) ?p)?");

    public static PackLayout parse(String text) {
        Matcher layout = TEXT.matcher(text.strip());
        if (!layout.matches()) {
            throw new BadInputException("'" + text
                    + "' is not a pack's layout. Write it like 4s2p: 4 groups in series of 2 cells in parallel.");
        }
        return new PackLayout(
                Integer.parseInt(layout.group(1)), Integer.parseInt(Objects.requireNonNullElse(layout.group(2), "1")));
    }

    public int cells() {
        return series * parallel;
    }

    @Override
    public String toString() {
        return series + "s" + parallel + "p";
    }
}
