package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Ending.Direction;
import cellfarm.core.regime.Ending.Measure;
import cellfarm.core.regime.Loads;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads a sentence's endings, and settles from which side its action reaches each. */
final class EndingReader {
    private static final Set<String> KEYWORDS = Set.of("for", "until", "or");

    private final Sentence sentence;
    private final Action action;
    private final CellType cell;
    private final int sign;

    EndingReader(Sentence sentence, Action action, CellType cell) {
        this.sentence = sentence;
        this.action = action;
        this.cell = cell;
        this.sign = Loads.direction(action, cell);
    }

    List<Ending> read(Problems problems) {
        boolean hasTarget = action instanceof Action.Scan || action instanceof Action.GoToSoc;
        List<Sentence.Clause> clauses = sentence.clauses().stream()
                .filter(clause -> KEYWORDS.contains(clause.keyword())
                        || (!hasTarget && clause.keyword().equals("to")))
                .toList();
        List<Ending> endings = new ArrayList<>();
        for (Sentence.Clause clause : clauses) {
            problems.attempt(() -> ending(Condition.of(sentence, clause))).ifPresent(endings::add);
        }
        boolean endsByItself = hasTarget || (action instanceof Action.Pattern pattern && pattern.passes() > 0);
        if (clauses.isEmpty() && !endsByItself) {
            problems.add(
                    sentence.line(),
                    action instanceof Action.Rest
                            ? "A rest needs a time. Write it like 'Rest for 10 minutes'."
                            : action instanceof Action.Pattern
                                    ? "This step never ends. Say how many times it is played, or add 'until' and a value."
                                    : "This step never ends. Add 'for' and a time, or 'until' and a value.");
        }
        return endings;
    }

    private Ending ending(Condition condition) {
        if (condition.subject() == Condition.Subject.RETENTION) {
            throw sentence.problem("Retention ends a loop, not a step. Put it in the 'until:' of a 'repeat:'.");
        }
        Measure measure = Measure.valueOf(condition.subject().name());
        if (isConstant(measure)) {
            throw sentence.problem("'" + condition.words() + "' can never end this step, which keeps it constant. End"
                    + " on something that changes, or on a time.");
        }
        if (measure == Measure.VOLTAGE_DROP && sign < 0) {
            throw sentence.problem("-dV finds the voltage peak at the end of a charge. End a discharge on a voltage.");
        }
        Amount threshold = measure == Measure.VOLTAGE_DROP
                ? Amount.of(Math.abs(condition.quantity().value()))
                : condition.threshold();
        return new Ending(measure, direction(measure, condition), threshold);
    }

    private boolean isConstant(Measure measure) {
        boolean rests = action instanceof Action.Rest;
        return switch (measure) {
            case VOLTAGE, VOLTAGE_SLOPE, VOLTAGE_DROP -> action instanceof Action.Hold;
            case CURRENT ->
                rests
                        || action instanceof Action.Current
                        || action instanceof Action.GoToSoc
                        || action instanceof Action.Pattern;
            case CHARGE, ENERGY, SOC -> rests;
            case TIME, TEMPERATURE, TEMPERATURE_SLOPE -> false;
        };
    }

    private Direction direction(Measure measure, Condition condition) {
        boolean rests = action instanceof Action.Rest;
        return switch (measure) {
            case TIME, CHARGE, ENERGY, VOLTAGE_DROP -> only(true, condition);
            case VOLTAGE -> withTheCharge(condition, "The voltage may rise or fall in this step.");
            // A hold draws the SoC towards that of its voltage, so it can pass another SoC from one side only.
            case SOC ->
                action instanceof Action.Hold hold
                        ? only(
                                hold.voltageV()
                                        >= cell.ocv()
                                                .voltageAtV(condition.quantity().value()),
                                condition)
                        : withTheCharge(condition, "The SoC may rise or fall in this step.");
            case CURRENT -> currentDirection(condition);
            case TEMPERATURE, TEMPERATURE_SLOPE ->
                rests
                        ? condition.writtenSide(sentence, "A resting cell may warm or cool.")
                        : condition.side().orElse(Direction.AT_LEAST);
            case VOLTAGE_SLOPE ->
                rests
                        ? condition.side().orElse(Direction.AT_MOST)
                        : condition.writtenSide(sentence, "The voltage may flatten or steepen in this step.");
        };
    }

    private Direction withTheCharge(Condition condition, String doubt) {
        if (sign == 0) {
            return condition.writtenSide(sentence, doubt);
        }
        return action instanceof Action.Pattern ? condition.side().orElse(rising(sign > 0)) : only(sign > 0, condition);
    }

    private Direction currentDirection(Condition condition) {
        if (action instanceof Action.Power) {
            return only(sign < 0, condition);
        }
        if (action instanceof Action.Resistance) {
            return only(sign > 0, condition);
        }
        return action instanceof Action.Scan
                ? condition.writtenSide(sentence, "The current may rise or fall in a scan.")
                : condition.side().orElse(Direction.AT_MOST);
    }

    private Direction only(boolean rises, Condition condition) {
        Direction direction = rising(rises);
        if (condition.side().orElse(direction) != direction) {
            throw sentence.problem("This step moves away from '" + condition.words() + "'. Leave out '"
                    + (rises ? "below" : "above") + "'.");
        }
        return direction;
    }

    static Direction rising(boolean rises) {
        return rises ? Direction.AT_LEAST : Direction.AT_MOST;
    }
}
