package cellfarm.cli.campaign;

import cellfarm.cli.client.FarmClient;
import cellfarm.core.input.ExplainedException;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.orchestrator.campaign.Task;
import cellfarm.schema.Database;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import cellfarm.schema.queue.RackTables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The person in a simulated lab: moves cells as a campaign's list says, and lets time pass when only that helps. */
final class SimulatedOperator {
    private static final long POLL_MILLIS = 100;
    private static final Duration HANDLING = Duration.ofMinutes(1);
    private static final Duration SOAKING = Duration.ofHours(1);

    /** So that cells which were stored within a day or two are fetched together. */
    private static final Duration LATENESS = Duration.ofDays(2);

    /** For a sensor's reading to reach the chamber's chore. Less only makes the simulated soak longer. */
    private static final long SOAK_PAUSE_MILLIS = 300;

    private final SimulatedLab lab;
    private final Database database;
    private final FarmClient client;
    private final String path;

    SimulatedOperator(SimulatedLab lab, Database database, FarmClient client, long campaignId) {
        this.lab = lab;
        this.database = database;
        this.client = client;
        this.path = "campaigns/" + campaignId;
    }

    /** Returns when the campaign has ended and the lab is empty. It tells of each list that it has worked through. */
    void work(Consumer<CampaignStatus> tell) throws InterruptedException {
        while (true) {
            Thread.sleep(POLL_MILLIS);
            if (isAnyRunGoing()) {
                continue;
            }
            CampaignStatus status = OneCampaign.as(CampaignStatus.class, client.connection.get(path));
            if (status.campaign().state().hasEnded()
                    && status.tasks().isEmpty()
                    && status.cells().stream().allMatch(cell -> cell.runId() == null)) {
                return;
            }
            List<Chamber> chambers = database.jdbi().withHandle(sql -> new ChamberRows(sql).all());
            requireNoTrouble(status, chambers);
            if (status.cells().stream().allMatch(cell -> cell.runId() == null) && !isAboutToStart(status)) {
                act(status, chambers, tell);
            }
        }
    }

    private void act(CampaignStatus status, List<Chamber> chambers, Consumer<CampaignStatus> tell)
            throws InterruptedException {
        Instant now = lab.calendar.now();
        Instant dueAt = status.campaign().nextDueAt();
        if (!status.tasks().isEmpty()) {
            if (lab.pass(HANDLING)) {
                confirm(status, tell);
            }
        } else if (chambers.stream()
                .anyMatch(
                        chamber -> chamber.readAt() == null || chamber.readAt().isBefore(now))) {
            // The farm has yet to see the present.
            return;
        } else if (stays().anyMatch(stay -> stay.wantedC() != null
                && (stay.state() == Stay.State.CHANGING || stay.state() == Stay.State.SOAKING))) {
            lab.pass(SOAKING);
            Thread.sleep(SOAK_PAUSE_MILLIS);
        } else if (dueAt != null
                && dueAt.isAfter(now)
                && status.cells().stream().noneMatch(cell -> cell.state().equals("waiting"))) {
            lab.pass(Duration.between(now, dueAt).plus(LATENESS));
        }
    }

    private void confirm(CampaignStatus status, Consumer<CampaignStatus> tell) {
        // Hands first: a cell that is confirmed may be started at once.
        status.tasks().forEach(lab::carryOut);
        client.connection.send(
                "POST",
                path + "/confirm",
                Map.of("tasks", status.tasks().stream().map(Task::id).toList()));
        tell.accept(status);
    }

    /** Between two runs of one cell, so that a wave of cells stays together. */
    private static boolean isAboutToStart(CampaignStatus status) {
        return status.cells().stream()
                .anyMatch(
                        cell -> cell.state().equals("waiting") && cell.reason().isEmpty());
    }

    private boolean isAnyRunGoing() {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT EXISTS (SELECT FROM runs WHERE " + RackTables.ACTIVE + ")")
                        .mapTo(Boolean.class)
                        .one());
    }

    private Stream<Stay> stays() {
        return database
                .jdbi()
                .withHandle(sql -> new ChamberRows(sql)
                        .all().stream()
                                .flatMap(chamber -> new StayRows(sql).in(chamber.name()).stream())
                                .toList())
                .stream();
    }

    private static void requireNoTrouble(CampaignStatus status, List<Chamber> chambers) {
        Stream.concat(
                        status.cells().stream()
                                .filter(cell -> cell.state().equals("held"))
                                .map(cell -> "cell " + cell.cell() + " is held, because " + cell.reason()),
                        chambers.stream()
                                .filter(chamber -> chamber.fault() != null)
                                .map(chamber -> "chamber " + chamber.name() + " has a fault: " + chamber.fault()))
                .findFirst()
                .ifPresent(trouble -> {
                    throw new ExplainedException("the simulated campaign cannot go on: " + trouble);
                });
    }
}
