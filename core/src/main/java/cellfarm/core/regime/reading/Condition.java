package cellfarm.core.regime.reading;

import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Ending.Direction;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The words of one ending, such as {@code dV/dt below 1 mV/h}, taken apart.
 *
 * @param subject what is watched, as the words name it or else as the unit tells
 * @param value the words of the threshold alone
 */
record Condition(String words, Subject subject, Optional<Direction> side, String value, Quantity quantity) {
    private static final Pattern ABOVE = Pattern.compile(word("above|over|exceeds|at least") + "|>=?|≥");
    private static final Pattern BELOW = Pattern.compile(word("below|under|at most") + "|<=?|≤");
    private static final Pattern FILLER = Pattern.compile(word("the|is|of|reaches|falls|rises") + "|=|(?i)^ *a ");

    /** A name that is part of another comes after it. */
    enum Subject {
        VOLTAGE_SLOPE("\\|?[dΔ∆]V ?/ ?[dΔ∆]t\\|?"),
        TEMPERATURE_SLOPE("[dΔ∆]T ?/ ?[dΔ∆]t"),
        VOLTAGE_DROP("[-−–] ?(?:[dΔ∆]|delta[ -]?)V|(?:voltage )?drop"),
        SOC("soc|state of charge"),
        RETENTION("(?:capacity )?retention"),
        CHARGE("(?:rated )?capacity|charge"),
        ENERGY("energy"),
        VOLTAGE("voltage"),
        CURRENT("current"),
        TEMPERATURE("temperature"),
        TIME("time");

        private final Pattern spelling;

        Subject(String spelling) {
            this.spelling = Pattern.compile(word(spelling));
        }

        private Dimension[] dimensions() {
            return switch (this) {
                case VOLTAGE_SLOPE -> new Dimension[] {Dimension.VOLTAGE_RATE};
                case TEMPERATURE_SLOPE -> new Dimension[] {Dimension.TEMPERATURE_RATE};
                case VOLTAGE_DROP, VOLTAGE -> new Dimension[] {Dimension.VOLTAGE};
                case SOC, RETENTION -> new Dimension[] {Dimension.SHARE};
                case CHARGE -> new Dimension[] {Dimension.CHARGE, Dimension.SHARE};
                case ENERGY -> new Dimension[] {Dimension.ENERGY};
                case CURRENT -> new Dimension[] {Dimension.CURRENT, Dimension.C_RATE};
                case TEMPERATURE -> new Dimension[] {Dimension.TEMPERATURE};
                case TIME -> new Dimension[] {Dimension.TIME};
            };
        }
    }

    static Condition of(Sentence sentence, Sentence.Clause clause) {
        String words = clause.value();
        if (clause.keyword().equals("for")) {
            return new Condition(
                    words, Subject.TIME, Optional.empty(), words, sentence.quantity(words, Dimension.TIME));
        }
        Optional<Subject> named = Stream.of(Subject.values())
                .filter(subject -> subject.spelling.matcher(words).find())
                .findFirst();
        String rest = named.map(subject -> subject.spelling.matcher(words).replaceFirst(" "))
                .orElse(words);
        Optional<Direction> side = ABOVE.matcher(rest).find()
                ? Optional.of(Direction.AT_LEAST)
                : Optional.of(Direction.AT_MOST)
                        .filter(below -> BELOW.matcher(words).find());
        rest = (side.equals(Optional.of(Direction.AT_LEAST)) ? ABOVE : BELOW)
                .matcher(rest)
                .replaceFirst(" ");
        String value = Sentence.tidy(FILLER.matcher(rest).replaceAll(" "));
        Quantity quantity =
                sentence.quantity(value, named.map(Subject::dimensions).orElse(new Dimension[0]));
        return new Condition(words, named.orElseGet(() -> byUnit(sentence, quantity, value)), side, value, quantity);
    }

    /** A C-rate, and a share of the capacity, keep their meaning when the capacity changes. */
    Amount threshold() {
        return subject == Subject.CHARGE && quantity.dimension() == Dimension.SHARE
                ? Amount.ofCapacity(quantity.value())
                : SentenceReader.amount(quantity);
    }

    /** The side as written, which has to be there. */
    Direction writtenSide(Sentence sentence, String doubt) {
        return side.orElseThrow(
                () -> sentence.problem(doubt + " Write 'until above " + words + "' or 'until below " + words + "'."));
    }

    private static Subject byUnit(Sentence sentence, Quantity quantity, String value) {
        return switch (quantity.dimension()) {
            case TIME -> Subject.TIME;
            case VOLTAGE -> Subject.VOLTAGE;
            case CURRENT, C_RATE -> Subject.CURRENT;
            case CHARGE -> Subject.CHARGE;
            case ENERGY -> Subject.ENERGY;
            case TEMPERATURE -> Subject.TEMPERATURE;
            case VOLTAGE_RATE -> Subject.VOLTAGE_SLOPE;
            case TEMPERATURE_RATE -> Subject.TEMPERATURE_SLOPE;
            case SHARE ->
                throw sentence.problem(
                        "'" + value + "' of what? Write '" + value + " SoC' or '" + value + " of capacity'.");
            default ->
                throw sentence.problem(
                        "'" + value + "' is " + quantity.dimension().noun() + ". End on a time, a voltage,"
                                + " a current, a charge, an energy, % SoC, a temperature, dV/dt, -dV or dT/dt.");
        };
    }

    private static String word(String spellings) {
        return "(?iu)(?<![a-z])(?:" + spellings + ")(?![a-z])";
    }
}
