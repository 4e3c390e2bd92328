package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Ending.Direction;
import cellfarm.core.regime.Ending.Measure;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a sentence's endings, and settles from which side its action reaches each. */
final class EndingReader {
    private static final Pattern SIDE = Pattern.compile("(?i)^(?:(above|>=?)|below|<=?) ?");
    private static final Pattern SOC = Pattern.compile("(?i)soc|state of charge");

    private final Sentence sentence;
    private final Action action;
    private final CellType cell;

    EndingReader(Sentence sentence, Action action, CellType cell) {
        this.sentence = sentence;
        this.action = action;
        this.cell = cell;
    }

    List<Ending> read(Problems problems) {
        List<Sentence.Clause> clauses = sentence.clauses().stream()
                .filter(clause -> !clause.keyword().equals("at"))
                .toList();
        List<Ending> endings = new ArrayList<>();
        for (Sentence.Clause clause : clauses) {
            problems.attempt(() -> ending(clause)).ifPresent(endings::add);
        }
        boolean timed = endings.stream().anyMatch(ending -> ending.measure() == Measure.TIME);
        if (action instanceof Action.Rest && !timed && endings.size() == clauses.size()) {
            problems.add(sentence.line(), "A rest needs a time. Write it like 'Rest for 10 minutes'.");
        } else if (clauses.isEmpty()) {
            problems.add(sentence.line(), "This step never ends. Add 'for' and a time, or 'until' and a value.");
        }
        return endings;
    }

    private Ending ending(Sentence.Clause clause) {
        Matcher side = SIDE.matcher(clause.value());
        Optional<Direction> written = side.find()
                ? Optional.of(side.group(1) != null ? Direction.AT_LEAST : Direction.AT_MOST)
                : Optional.empty();
        String words = side.replaceFirst("");
        Quantity quantity =
                clause.keyword().equals("for") ? sentence.quantity(words, Dimension.TIME) : threshold(words);
        Measure measure = measure(quantity, words);
        Direction direction = measure == Measure.VOLTAGE && action instanceof Action.Rest
                ? written.orElseThrow(
                        () -> sentence.problem("A resting cell's voltage may rise or fall. Write 'until above " + words
                                + "' or 'until below " + words + "'."))
                : direction(measure, quantity, words);
        if (written.orElse(direction) != direction) {
            throw sentence.problem("This step moves away from '" + clause.value() + "'. Write just '" + words + "'.");
        }
        return new Ending(measure, direction, SentenceReader.amount(quantity));
    }

    private Quantity threshold(String words) {
        Matcher soc = SOC.matcher(words);
        if (soc.find()) {
            return sentence.quantity(soc.replaceFirst(""), Dimension.SHARE);
        }
        Quantity quantity = sentence.quantity(words);
        if (quantity.dimension() == Dimension.SHARE) {
            throw sentence.problem("'" + words + "' of what? For a state of charge write '" + words + " SoC'.");
        }
        return quantity;
    }

    private Measure measure(Quantity quantity, String words) {
        return switch (quantity.dimension()) {
            case TIME -> Measure.TIME;
            case VOLTAGE -> Measure.VOLTAGE;
            case CURRENT, C_RATE -> Measure.CURRENT;
            case CHARGE -> Measure.CHARGE;
            case SHARE -> Measure.SOC;
            default ->
                throw sentence.problem(
                        "'" + words + "' is " + quantity.dimension().noun()
                                + ". A step ends on a time, a voltage, a current, a charge or % SoC.");
        };
    }

    private Direction direction(Measure measure, Quantity quantity, String words) {
        if (measure == Measure.TIME) {
            return Direction.AT_LEAST;
        }
        if (action instanceof Action.Current current && measure != Measure.CURRENT) {
            return rising(measure == Measure.CHARGE || current.current().value() > 0);
        }
        if (action instanceof Action.Hold hold && measure != Measure.VOLTAGE) {
            // A hold draws the SoC towards that of its voltage, so it can pass another SoC from one side only.
            return rising(
                    measure == Measure.SOC
                            ? hold.voltageV() >= cell.ocv().voltageAtV(quantity.value())
                            : measure == Measure.CHARGE);
        }
        throw sentence.problem("'" + words + "' can never end this step, which keeps it constant. End on something that"
                + " changes, or on a time.");
    }

    private static Direction rising(boolean rises) {
        return rises ? Direction.AT_LEAST : Direction.AT_MOST;
    }
}
