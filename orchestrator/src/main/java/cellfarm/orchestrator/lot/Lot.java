package cellfarm.orchestrator.lot;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.lot.grading.Assessment;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.StoredLot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A lot at one revision, with its grades. */
public final class Lot {
    public final StoredLot stored;
    public final Specification specification;
    public final Assessment assessment;
    private final Map<Integer, List<LotTest>> testsByPosition;

    Lot(StoredLot stored, Specification specification) {
        this.stored = stored;
        this.specification = specification;
        String kept = stored.assessment();
        assessment = kept != null
                ? Json.read(kept, Assessment.class)
                : Assessment.of(specification, stored.definition().members(), stored.tests());
        testsByPosition = stored.tests().stream().collect(Collectors.groupingBy(LotTest::position));
    }

    public String name() {
        return stored.definition().name();
    }

    public boolean isOpen() {
        return stored.finishedAt() == null;
    }

    public List<GradedCell> cells() {
        return assessment.cells();
    }

    /** In any letter case, since a scanner types with the keyboard's Caps Lock. */
    public Optional<GradedCell> find(String serial) {
        return cells().stream()
                .filter(cell -> cell.serial().equalsIgnoreCase(serial))
                .findFirst();
    }

    Optional<LotTest> lastTest(GradedCell cell) {
        return Optional.ofNullable(testsByPosition.get(cell.position())).map(tests -> tests.get(tests.size() - 1));
    }

    boolean hasTestUnderWay(GradedCell cell) {
        return lastTest(cell).filter(test -> test.result() == null).isPresent();
    }

    List<LotTest> tests(GradedCell cell) {
        return List.copyOf(testsByPosition.getOrDefault(cell.position(), List.of()));
    }

    /** Such as "187 pass, 2 marginal, 11 reject, 0 incomplete". */
    String tally() {
        return Stream.of(Grade.values())
                .map(grade -> assessment.grades().get(grade) + " " + Json.nameOf(grade))
                .collect(Collectors.joining(", "));
    }
}
