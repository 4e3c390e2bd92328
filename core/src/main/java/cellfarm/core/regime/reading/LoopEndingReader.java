package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Ending.Direction;
import cellfarm.core.regime.LoopEnding;
import cellfarm.core.regime.LoopEnding.Measure;
import cellfarm.core.regime.Node;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads what ends a loop, such as {@code capacity below 80 % or 100 days}. */
final class LoopEndingReader {
    private final Sentence sentence;
    private final Set<Integer> signs;
    private final CellType cell;
    private final Limits limits;

    LoopEndingReader(Sentence sentence, List<Node> steps, CellType cell, Limits limits) {
        this.sentence = sentence;
        this.signs = Cycles.directions(steps, cell);
        this.cell = cell;
        this.limits = limits;
    }

    List<LoopEnding> read(Problems problems) {
        sentence.allowOnly(List.of("for", "until", "or"), "until: capacity below 80 %");
        return sentence.clauses().stream()
                .flatMap(clause -> problems.attempt(() -> ending(Condition.of(sentence, clause))).stream())
                .toList();
    }

    private LoopEnding ending(Condition condition) {
        double value = condition.threshold().resolve(cell.capacityAh());
        return switch (condition.subject()) {
            case TIME -> {
                require(
                        value > 0 && !condition.side().equals(Optional.of(Direction.AT_MOST)),
                        condition,
                        "Time rises from zero.");
                yield new LoopEnding(Measure.TIME, Direction.AT_LEAST, condition.threshold());
            }
            case VOLTAGE -> {
                require(StepSafety.voltageFault(value, limits).isEmpty(), condition, "It is outside the limits.");
                yield new LoopEnding(Measure.VOLTAGE, withTheCharge(condition), condition.threshold());
            }
            case SOC -> {
                require(value >= 0 && value <= 1, condition, "Empty is 0 % and full is 100 %.");
                yield new LoopEnding(Measure.SOC, withTheCharge(condition), condition.threshold());
            }
            case TEMPERATURE -> {
                require(
                        value >= limits.minTemperatureC() && value <= limits.maxTemperatureC(),
                        condition,
                        "It is outside the limits.");
                yield new LoopEnding(
                        Measure.TEMPERATURE,
                        condition.writtenSide(sentence, "The cell may warm or cool."),
                        condition.threshold());
            }
            case CHARGE -> ofDischarge(Measure.CAPACITY, condition);
            case RETENTION -> ofDischarge(Measure.RETENTION, condition);
            default ->
                throw sentence.problem("'" + condition.words() + "' ends a step, not a loop. A loop ends on a time, a"
                        + " voltage, % SoC, a temperature, capacity or retention.");
        };
    }

    private LoopEnding ofDischarge(Measure measure, Condition condition) {
        require(signs.contains(-1), condition, "It is what a pass discharges, and this loop has no discharge.");
        require(condition.quantity().value() > 0, condition, "Give a value above zero.");
        Direction direction = condition.side().orElse(Direction.AT_MOST);
        require(
                measure == Measure.CAPACITY || (condition.quantity().value() < 1) == (direction == Direction.AT_MOST),
                condition,
                "Retention starts at 100 %.");
        return new LoopEnding(measure, direction, condition.threshold());
    }

    private Direction withTheCharge(Condition condition) {
        return signs.size() == 1
                ? condition.side().orElse(EndingReader.rising(signs.contains(1)))
                : condition.writtenSide(sentence, "This loop may reach it from either side.");
    }

    private void require(boolean fine, Condition condition, String cause) {
        if (!fine) {
            throw sentence.problem("'" + condition.words() + "' cannot end this loop. " + cause);
        }
    }
}
