package cellfarm.core.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A number with its unit, such as {@code 4150 mV}, {@code C/20} or {@code 1 h 30 min}.
 *
 * @param value in the dimension's own unit
 */
public record Quantity(double value, Dimension dimension) {
    private static final String NUMBER = "[.,]?\\d(?:[\\d.,']| (?=\\d))*+(?:[eE][+-]?\\d++)?";
    private static final Pattern TERM = Pattern.compile("([+-]?" + NUMBER + ") ?([^\\d+-]*)");
    private static final Pattern C_OVER = Pattern.compile("([+-]?)(" + NUMBER + ")? ?[cC] ?/ ?(" + NUMBER + ")");
    private static final Pattern FRACTION_OF_C = Pattern.compile("([+-]?)(" + NUMBER + ") ?/ ?(" + NUMBER + ") ?[cC]");

    /** Reads a quantity of one of the dimensions, or of any if none is named. Throws {@link BadQuantityException}. */
    public static Quantity parse(String text, Dimension... wanted) {
        List<Dimension> allowed = List.of(wanted);
        String tidy = Numbers.tidy(text);
        // Where only a temperature can stand, 45 C is no C-rate.
        boolean celsius = allowed.equals(List.of(Dimension.TEMPERATURE));
        Quantity quantity = fractionalRate(tidy)
                .orElseGet(() -> sumOfTerms(celsius ? tidy.replaceFirst("(?<=\\d) ?[cC]$", " °C") : tidy, allowed));
        if (!allowed.isEmpty() && !allowed.contains(quantity.dimension)) {
            throw new BadQuantityException("'" + tidy + "' is " + quantity.dimension.noun() + ". " + remedy(allowed));
        }
        return quantity;
    }

    /** Whether the word spells a unit, in any letter case. */
    public static boolean isUnit(String word) {
        return Unit.isSpelled(word);
    }

    @Override
    public String toString() {
        return dimension.format(value);
    }

    private static Optional<Quantity> fractionalRate(String text) {
        return Stream.of(C_OVER, FRACTION_OF_C)
                .map(form -> form.matcher(text))
                .filter(Matcher::matches)
                .findFirst()
                .map(rate -> {
                    BigDecimal above = Numbers.exact(rate.group(1) + Objects.requireNonNullElse(rate.group(2), "1"));
                    BigDecimal below = Numbers.exact(rate.group(3));
                    if (below.signum() == 0) {
                        throw new BadQuantityException("'" + text + "' divides by zero. Write a rate like C/20.");
                    }
                    BigDecimal multiple = above.divide(below, MathContext.DECIMAL128);
                    return new Quantity(Numbers.finite(multiple, text), Dimension.C_RATE);
                });
    }

    /** Only a time may have several terms, each in a smaller unit than the last. */
    private static Quantity sumOfTerms(String text, List<Dimension> allowed) {
        Matcher term = TERM.matcher(text);
        BigDecimal sum = BigDecimal.ZERO;
        Unit last = null;
        do {
            if (!term.lookingAt()) {
                throw notAQuantity(text, allowed);
            }
            if (term.group(2).isBlank()) {
                throw new BadQuantityException("'" + term.group(1) + "' has no unit. " + remedy(allowed));
            }
            Unit unit = Unit.named(term.group(2).replaceFirst("(?i) and $", "").strip());
            if (last != null && (!isFinerTime(unit, last) || text.contains("-"))) {
                throw notAQuantity(text, allowed);
            }
            sum = sum.add(unit.convert(Numbers.exact(term.group(1))));
            last = unit;
            term.region(term.end(), text.length());
        } while (term.regionStart() < text.length());
        return new Quantity(Numbers.finite(sum, text), last.dimension());
    }

    private static boolean isFinerTime(Unit unit, Unit last) {
        return unit.dimension() == Dimension.TIME
                && last.dimension() == Dimension.TIME
                && unit.factor().compareTo(last.factor()) < 0;
    }

    private static BadQuantityException notAQuantity(String text, List<Dimension> allowed) {
        return new BadQuantityException("'" + text + "' is not a number with a unit. " + remedy(allowed));
    }

    private static String remedy(List<Dimension> allowed) {
        if (allowed.isEmpty()) {
            return "Write it like 3.6 V, 0.5C or 30 minutes.";
        }
        return allowed.stream()
                .map(dimension -> dimension.noun() + " like " + dimension.example())
                .collect(Collectors.joining(" or ", "Write ", "."));
    }
}
