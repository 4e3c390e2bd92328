package cellfarm.orchestrator.lot;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.LotWriter;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.report.RackReport;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** What an operator with only a barcode scanner can do: a cell and then a channel start that cell's tests. */
public final class Station {
    private static final int LISTED = 50;
    private static final int LONGEST_CODE = 80;

    enum Outcome {
        HOLDING,
        STARTED,
        TOLD,
        REFUSED
    }

    /** {@code holding} is the cell in the operator's hand, which comes back with the next scan. */
    record Answer(
            Outcome outcome,
            String instruction,
            @Nullable String holding,
            @Nullable String serial,
            @Nullable Grade grade,
            @Nullable String channel) {}

    record Overview(
            String lot,
            String state,
            String instruction,
            Map<Standing.State, Integer> progress,
            List<String> toLoad,
            @Nullable Instant nextDueAt,
            List<Bays.Bay> channels) {}

    private final Farm farm;
    private final Lots lots;

    public Station(Farm farm, Lots lots) {
        this.farm = farm;
        this.lots = lots;
    }

    public Object overview(long id) {
        Standing standing = lots.standing(id);
        Bays rack = farm.database()
                .jdbi()
                .withHandle(sql -> new Bays(sql, standing, farm.rack().live()));
        List<Bays.Bay> bays = new RackReport(farm.database())
                .channels().stream().map(rack::of).toList();
        List<String> wanted = standing.cells(Standing.State.TO_LOAD).stream()
                .filter(cell -> standing.seat(cell)
                        .filter(channel ->
                                bays.stream().anyMatch(bay -> bay.channel().equals(channel) && bay.takesACell()))
                        .isEmpty())
                .limit(LISTED)
                .map(GradedCell::serial)
                .toList();
        String instruction = Stream.of(Bays.State.RESEAT, Bays.State.UNLOAD)
                .flatMap(state -> bays.stream().filter(bay -> bay.state() == state))
                .filter(bay -> standing.lot().isOpen())
                .map(Bays.Bay::instruction)
                .findFirst()
                .orElse(
                        wanted.isEmpty() || bays.stream().anyMatch(Bays.Bay::takesACell)
                                ? standing.instruction()
                                : "Wait: no channel is free.");
        return new Overview(
                standing.lot().name(),
                LotViews.stateOf(standing.lot().stored.finishedAt()),
                instruction,
                standing.progress(),
                wanted,
                standing.nextDue().orElse(null),
                bays);
    }

    public Object scan(long id, String scanned, @Nullable String holding) {
        String code = tidy(scanned);
        Optional<RackReport.Channel> channel = new RackReport(farm.database())
                .channels().stream()
                        .filter(candidate -> candidate.name().equalsIgnoreCase(code))
                        .max(Comparator.comparing(candidate -> candidate.name().equals(code)));
        Map<String, RackControl.Live> live = farm.rack().live();
        Answer answer = lots.decide(id, (sql, standing) -> {
            Optional<GradedCell> named = standing.lot().find(code);
            if (channel.isEmpty() || (named.isPresent() && holding == null)) {
                return named.map(cell -> pickUp(sql, standing, cell)).orElseGet(() -> unknown(standing, code));
            }
            Bays.Bay bay = new Bays(sql, standing, live).of(channel.get());
            if (holding == null) {
                return new Answer(
                        Outcome.TOLD,
                        bay.instruction() + (bay.takesACell() ? " To start a test, scan the cell first." : ""),
                        null,
                        bay.serial(),
                        bay.grade(),
                        bay.channel());
            }
            return standing.lot()
                    .find(tidy(holding))
                    .map(cell -> seat(sql, standing, cell, bay))
                    .orElseGet(() -> unknown(standing, tidy(holding)));
        });
        farm.rack().wakeScheduler();
        return answer;
    }

    private static Answer pickUp(Handle sql, Standing standing, GradedCell cell) {
        if (isWanted(standing, cell)) {
            String words = standing.state(cell) == Standing.State.TO_LOAD
                    ? standing.instruction(cell)
                    : "Put " + cell.serial() + " in a free channel.";
            return new Answer(
                    Outcome.HOLDING, words + " Then scan the channel.", cell.serial(), cell.serial(), null, null);
        }
        Standing.State state = standing.state(cell);
        if (state != Standing.State.TESTING && !LotReader.busyCells(sql).contains(cell.cell())) {
            standing.seat(cell).ifPresent(channel -> Cells.unload(sql, channel));
        }
        return new Answer(
                Outcome.TOLD,
                standing.instruction(cell),
                null,
                cell.serial(),
                state == Standing.State.DONE ? cell.grade() : null,
                null);
    }

    private static Answer seat(Handle sql, Standing standing, GradedCell cell, Bays.Bay bay) {
        String serial = cell.serial();
        if (!isWanted(standing, cell)) {
            return new Answer(
                    Outcome.REFUSED,
                    "Nothing was started. " + standing.instruction(cell),
                    null,
                    serial,
                    null,
                    bay.channel());
        }
        if (LotReader.busyCells(sql).contains(cell.cell())) {
            return new Answer(
                    Outcome.REFUSED,
                    serial + " has a run or a campaign of its own, which must end first.",
                    null,
                    serial,
                    null,
                    bay.channel());
        }
        if (!bay.takesACell()) {
            return new Answer(
                    Outcome.REFUSED,
                    bay.instruction() + " Use another channel for " + serial + ".",
                    serial,
                    serial,
                    null,
                    bay.channel());
        }
        Cells.load(sql, cell.cell(), bay.channel());
        int seating = standing.lot().lastTest(cell).map(LotTest::seating).orElse(0) + 1;
        new LotWriter(sql, standing.lot().stored).start(cell.position(), seating, Stage.VOLTAGE, bay.channel());
        return new Answer(
                Outcome.STARTED,
                serial + " has started in " + bay.channel() + ". Scan the next cell.",
                null,
                serial,
                null,
                bay.channel());
    }

    /** A cell that is scanned between two stages has been in somebody's hand, so it begins again. */
    private static boolean isWanted(Standing standing, GradedCell cell) {
        return standing.state(cell) == Standing.State.TO_LOAD
                || standing.follows(cell).isPresent();
    }

    /** Nothing stays in hand, or the next channel would take this cell for the one before. */
    private static Answer unknown(Standing standing, String code) {
        String hint = standing.lot().cells().stream()
                .map(GradedCell::serial)
                .filter(serial -> serial.replaceFirst("^0+", "").equalsIgnoreCase(code.replaceFirst("^0+", "")))
                .findFirst()
                .map(serial -> " The list has '" + serial + "', which differs in its leading zeros.")
                .orElse("");
        return new Answer(
                Outcome.REFUSED,
                "'" + code + "' is neither a cell of lot " + standing.lot().name() + " nor a channel." + hint
                        + " Scan a cell.",
                null,
                null,
                null,
                null);
    }

    /** Scanners add control characters. */
    private static String tidy(String code) {
        String printable = code.replaceAll("\\p{C}", "").strip();
        return printable.length() > LONGEST_CODE ? printable.substring(0, LONGEST_CODE) + "…" : printable;
    }
}
