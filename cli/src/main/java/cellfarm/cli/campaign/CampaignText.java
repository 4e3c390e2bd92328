package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNullElse;

import cellfarm.cli.terminal.Durations;
import cellfarm.cli.terminal.Table;
import cellfarm.core.campaign.CampaignPlan;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.message.Json;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.orchestrator.report.Wording;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Campaigns as people read them in a terminal. */
final class CampaignText {
    private static final String BREAK = System.lineSeparator();

    private CampaignText() {}

    static String plan(CampaignPlan plan) {
        Table conditions =
                new Table(">No.", "Condition", ">Peak/A", ">Cycles a round", ">Time a round", ">Rounds at most");
        plan.conditions()
                .forEach(effort -> conditions.add(
                        "" + effort.number(),
                        effort.name(),
                        Table.number(effort.peakCurrentA(), 1),
                        effort.roundCycles() == 0 ? "-" : "" + effort.roundCycles(),
                        Durations.format(effort.roundS()),
                        effort.mostRounds() == null ? "-" : "" + effort.mostRounds()));
        Table seats = new Table("Cell", ">Condition", "Tested on", "Aged in", "Between tests");
        plan.cells()
                .forEach(seat -> seats.add(
                        seat.cell(),
                        "" + seat.condition(),
                        seat.channel(),
                        requireNonNullElse(seat.chamber(), "the room"),
                        seat.keepsChannel() ? "stays on its channel" : "frees its channel"));
        String chambers = plan.chambers().stream()
                .map(use -> use.name() + " at " + Dimension.TEMPERATURE.format(use.temperatureC())
                        + (use.steady() ? "" : " between tests"))
                .collect(Collectors.joining(", "));
        return plain(String.join(
                BREAK,
                plan.name() + ": " + plan.cells().size() + " cells of " + plan.cellType()
                        + (plan.assumedLab() ? ", planned without a farm" : ""),
                "",
                conditions.toString(),
                "",
                seats.toString(),
                "",
                "Channels  " + plan.channelsHeld() + " held throughout, " + plan.channelsShared()
                        + " shared by stored cells",
                "Chambers  " + (chambers.isEmpty() ? "none" : chambers),
                "Time      " + Durations.format(plan.referenceS()) + " a reference test; "
                        + (plan.longestS() == null
                                ? Durations.format(plan.roundS()) + " a round, for as long as the cells last"
                                : "about " + Durations.format(plan.longestS())
                                        + " in all, unless the cells wear out sooner"),
                "Storage   " + megabytes(plan.roundBytes()) + " a round"
                        + (plan.mostBytes() == null ? "" : "; up to " + megabytes(plan.mostBytes()) + " in all")));
    }

    static String list(List<CampaignStatus.Summary> campaigns) {
        Table table =
                new Table(">Id", "Name", "State", ">Cells", ">Ended", ">Held", ">To move", ">Progress", "Next due/UTC");
        campaigns.forEach(one -> table.add(
                "" + one.id(),
                one.name(),
                Json.nameOf(one.state()),
                "" + one.cellCount(),
                "" + one.endedCells(),
                "" + one.heldCells(),
                "" + one.openTasks(),
                percent(one.progress()),
                time(one.nextDueAt())));
        return campaigns.isEmpty()
                ? "No campaigns yet. 'cellfarm campaign example calendar' prints a file to start from."
                : table.toString();
    }

    static String status(CampaignStatus status) {
        CampaignStatus.Summary summary = status.campaign();
        Table table = new Table("Cell", "Condition", "Channel", "State", ">Cycles", ">Days", ">SoH/%", ">R/%", "Note");
        status.cells()
                .forEach(cell -> table.add(
                        cell.cell(),
                        cell.conditionName(),
                        cell.channel(),
                        cell.state(),
                        "" + cell.cycles(),
                        Table.number(cell.days(), 1),
                        Table.number(cell.sohPct(), 1),
                        Table.number(cell.resistancePct(), 0),
                        !cell.reason().isEmpty()
                                ? cell.reason()
                                : cell.dueAt() != null
                                        ? "due " + time(cell.dueAt()) + " UTC"
                                        : cell.runId() != null ? "run " + cell.runId() : ""));
        return plain("Campaign " + summary.id() + ", " + summary.name() + ": " + Json.nameOf(summary.state()) + ", "
                + percent(summary.progress()) + " done" + BREAK + BREAK + table + BREAK + BREAK
                + (summary.heldCells() == 0
                        ? ""
                        : "Look at each held cell, then use 'cellfarm campaign retry " + summary.id()
                                + " CELL' or 'cellfarm campaign withdraw " + summary.id() + " CELL --reason TEXT'."
                                + BREAK)
                + tasks(status));
    }

    static String tasks(CampaignStatus status) {
        CampaignStatus.Summary summary = status.campaign();
        if (status.tasks().isEmpty()) {
            return "Nothing to move now."
                    + (summary.nextDueAt() == null
                            ? ""
                            : " The next stored cell is due " + time(summary.nextDueAt()) + " UTC.");
        }
        return plain(status.tasks().stream()
                        .map(task -> "[ ] " + task.text() + BREAK)
                        .collect(Collectors.joining())
                + "Once they are in place: cellfarm campaign confirm " + summary.id()
                + status.tasks().stream().map(task -> " " + quoted(task.cell())).collect(Collectors.joining()));
    }

    static String results(CampaignResults results) {
        Table table = new Table("Condition", ">Age", ">SoH/%", ">Resistance/%", ">Life", ">Acceleration");
        for (CampaignResults.OfCondition condition : results.conditions()) {
            if (!condition.rounds().isEmpty()) {
                CampaignResults.Round last = condition.lastWholeRound();
                table.add(
                        condition.name(),
                        Table.number(last.age(), 0) + " " + condition.ageUnit(),
                        spread(last.sohPct(), 1),
                        spread(last.resistancePct(), 1),
                        spread(condition.life(), 0),
                        results.fits().stream()
                                .flatMap(fit -> fit.accelerations().stream())
                                .filter(at -> at.condition() == condition.number())
                                .map(at -> at.factor().text())
                                .findFirst()
                                .orElse("-"));
            }
        }
        List<String> lines = new ArrayList<>(List.of(
                table.toString(), "± is the replicates' standard deviation, and brackets hold 90 % intervals.", ""));
        for (CampaignResults.Fit fit : results.fits()) {
            lines.add(fit.family() + ", from " + fit.cells() + " cells:");
            lines.add("  Activation energy  " + fit.activationEnergyKjPerMol().text() + " kJ/mol"
                    + (fit.assumed() ? ", assumed" : ""));
            lines.add("  Life to " + Numbers.format(results.endOfLifePct()) + " % at "
                    + Dimension.TEMPERATURE.format(results.useTemperatureC()) + "  "
                    + fit.lifeAtUse().text() + " " + fit.ageUnit() + "; nine cells in ten "
                    + fit.oneCellAtUse().range());
        }
        if (results.fits().isEmpty()) {
            lines.add("No Arrhenius fit: it takes the lives of three cells, at two temperatures or more.");
        }
        results.warnings().forEach(warning -> lines.add("Note: " + warning));
        return results.referenceTests().isEmpty()
                ? "No reference test has ended yet."
                : plain(String.join(BREAK, lines));
    }

    /** Users' text must not steer the terminal. */
    static String plain(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\r\\n]]", "?");
    }

    private static String quoted(String word) {
        return word.matches("[\\w.+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private static String spread(CampaignResults.@Nullable Spread spread, int decimals) {
        return spread == null
                ? "-"
                : Table.number(spread.mean(), decimals)
                        + (spread.sd() == null ? "" : " ± " + Table.number(spread.sd(), decimals));
    }

    private static String percent(double share) {
        return Table.number(Math.floor(100 * share), 0) + " %";
    }

    private static String time(@Nullable Instant time) {
        return time == null ? "-" : Wording.time(time);
    }

    private static String megabytes(long bytes) {
        return Wording.number(bytes / 1e6, 2) + " MB";
    }
}
