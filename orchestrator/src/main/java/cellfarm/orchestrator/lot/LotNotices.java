package cellfarm.orchestrator.lot;

import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.notice.Notices;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

/** Tells people what a lot needs of them, and withdraws each notice once that has been done. */
final class LotNotices {
    private LotNotices() {}

    /** The messages, by occasion. */
    static Map<String, String> actions(Standing standing) {
        Lot lot = standing.lot();
        Map<String, String> actions = new TreeMap<>();
        List<GradedCell> wanted = standing.cells(Standing.State.TO_LOAD);
        for (GradedCell cell : wanted) {
            lot.lastTest(cell)
                    .filter(test -> !cell.need().trouble().isEmpty())
                    .ifPresent(test -> actions.put("reseat/" + test.run(), standing.instruction(cell)));
        }
        // Cells fall due one by one, and are told of once for each day.
        wanted.stream()
                .flatMap(cell -> Stream.ofNullable(cell.need().dueAt()))
                .forEach(due -> actions.put(
                        "due/" + due.truncatedTo(ChronoUnit.DAYS), "cells are due for their second reading."));
        List<LotTest> tests = lot.stored.tests();
        if (!wanted.isEmpty()
                && !tests.isEmpty()
                && tests.get(tests.size() - 1).stage() == Stage.CAPACITY
                && standing.cells(Standing.State.TESTING).isEmpty()) {
            actions.put("wave/" + tests.get(tests.size() - 1).run(), "the wave has ended; load the next.");
        }
        lot.stored.flags().stream()
                .filter(flag -> flag.mendedAt() == null)
                .forEach(flag -> actions.put(
                        "flag/" + flag.channel() + "/" + flag.flaggedAt(),
                        describe(flag) + " Clean its contacts and check its leads, then mark it as mended."));
        return actions;
    }

    static String describe(StoredLot.Flag flag) {
        return "Channel " + flag.channel() + " read " + Measure.AC_RESISTANCE_OHM.format(flag.excessOhm())
                + " above the others across " + flag.cells() + " cells, so its resistances and spectra were set aside.";
    }

    static void tell(Handle sql, Lot lot, Map<String, String> actions) {
        actions.forEach((occasion, message) -> Notices.raise(
                sql,
                Notices.Kind.ACTION,
                prefix(lot) + occasion,
                "Lot " + lot.name() + ": " + message,
                Map.of("lot", lot.name())));
        LotReader.openActions(sql, prefix(lot)).stream()
                .filter(occasion ->
                        !actions.containsKey(occasion.substring(prefix(lot).length())))
                .forEach(occasion -> Notices.close(sql, occasion));
    }

    static void finished(Handle sql, Lot lot) {
        tell(sql, lot, Map.of());
        Notices.raise(
                sql,
                Notices.Kind.FINISH,
                prefix(lot) + "finished/" + lot.stored.revision(),
                "Lot " + lot.name() + " is finished: " + lot.tally() + ".",
                Map.of("lot", lot.name(), "grades", lot.assessment.grades()));
    }

    private static String prefix(Lot lot) {
        return "lot/" + lot.stored.id() + "/";
    }
}
