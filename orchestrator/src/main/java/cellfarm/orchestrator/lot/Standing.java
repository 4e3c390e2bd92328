package cellfarm.orchestrator.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.lot.grading.Need;
import cellfarm.orchestrator.report.Wording;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Stage;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A lot on the rack at one moment, and what that means for the operator.
 *
 * @param seats the channel of each cell that is in one, by position
 */
public record Standing(Lot lot, Map<Integer, String> seats, Instant now) {
    /** Where a cell is on its way through. */
    public enum State {
        TO_LOAD,
        TESTING,
        /** For its second reading. */
        WAITING,
        DONE
    }

    State state(GradedCell cell) {
        if (!lot.isOpen()) {
            return State.DONE;
        }
        if (lot.hasTestUnderWay(cell) || follows(cell).isPresent()) {
            return State.TESTING;
        }
        if (cell.need().kind() == Need.Kind.NOTHING) {
            return State.DONE;
        }
        return cell.need().waitsAt(now) ? State.WAITING : State.TO_LOAD;
    }

    List<GradedCell> cells(State state) {
        return lot.cells().stream().filter(cell -> state(cell) == state).toList();
    }

    Optional<String> seat(GradedCell cell) {
        return Optional.ofNullable(seats.get(cell.position()));
    }

    /** The stage to start now: the cell has passed the one before, and has not left that channel. */
    Optional<Stage> follows(GradedCell cell) {
        return Optional.ofNullable(cell.follows())
                .filter(stage ->
                        lot.isOpen() && seat(cell).equals(lot.lastTest(cell).map(LotTest::channel)))
                .filter(stage -> !lot.stored.isFlagged(seat(cell).orElseThrow()));
    }

    Map<State, Integer> progress() {
        Map<State, Integer> counts = new EnumMap<>(State.class);
        Stream.of(State.values()).forEach(state -> counts.put(state, 0));
        lot.cells().forEach(cell -> counts.merge(state(cell), 1, Integer::sum));
        return counts;
    }

    Optional<Instant> nextDue() {
        return cells(State.WAITING).stream()
                .flatMap(cell -> Stream.ofNullable(cell.need().dueAt()))
                .min(Comparator.naturalOrder());
    }

    /** For the lot as a whole. */
    String instruction() {
        if (!lot.isOpen()) {
            return "The lot is finished: " + lot.tally() + ". Scan a cell to hear its grade.";
        }
        List<GradedCell> wanted = cells(State.TO_LOAD);
        if (!wanted.isEmpty()) {
            return "Scan a cell, put it in a free channel, and scan the channel. To load: "
                    + wanted.stream().limit(3).map(GradedCell::serial).collect(Collectors.joining(", "))
                    + (wanted.size() > 3 ? " and " + (wanted.size() - 3) + " more." : ".");
        }
        return nextDue()
                .filter(due -> cells(State.TESTING).isEmpty())
                .map(due ->
                        "Keep the cells off the rack. The first is due for its second reading on " + time(due) + ".")
                .orElse("Wait for the tests to end.");
    }

    String instruction(GradedCell cell) {
        Need need = cell.need();
        String serial = cell.serial();
        return switch (state(cell)) {
            case TESTING ->
                serial + " is being tested in "
                        + lot.lastTest(cell).orElseThrow().channel() + ". Leave it there.";
            case WAITING ->
                "Shelve " + serial + " until " + time(requireNonNull(need.dueAt())) + ", for its second reading.";
            case DONE ->
                serial + ": " + cell.grade() + (lot.isOpen() && lot.specification.needsLot() ? " for now" : "")
                        + (cell.reasons().isEmpty() ? "" : ", " + String.join("; ", cell.reasons())) + ".";
            case TO_LOAD ->
                need.trouble().isEmpty()
                        ? "Put " + serial + " in " + place(need) + purpose(cell) + "."
                        : serial + ": " + need.trouble() + ".";
        };
    }

    private String place(Need need) {
        String best = need.bestChannel();
        return best == null || lot.stored.isFlagged(best) ? "a free channel" : best + ", or else any free channel,";
    }

    private String purpose(GradedCell cell) {
        return switch (cell.need().kind()) {
            case SECOND_READING -> " for its second reading";
            case CAPACITY -> " for its capacity";
            default ->
                lot.lastTest(cell)
                        .map(LotTest::setAsideFor)
                        .map(why -> " again (" + why + ")")
                        .orElse("");
        };
    }

    private static String time(Instant time) {
        // Rounded up, so that whoever comes at that minute is not too early.
        return Wording.time(time.plusSeconds(59)) + " UTC";
    }
}
