package cellfarm.orchestrator.campaign;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.campaign.Member;
import cellfarm.schema.chamber.Stay;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** How a campaign stands, as the API shows it. */
public record CampaignStatus(Summary campaign, List<OfCell> cells, List<Task> tasks) {
    /** Progress is from 0 to 1. */
    public record Summary(
            long id,
            String name,
            String description,
            CampaignRows.State state,
            String cellType,
            Instant startedAt,
            @Nullable Instant endedAt,
            int cellCount,
            long endedCells,
            long heldCells,
            int openTasks,
            double progress,
            @Nullable Instant nextDueAt) {}

    public record OfCell(
            String cell,
            int condition,
            String conditionName,
            String state,
            String reason,
            int round,
            String channel,
            @Nullable String chamber,
            @Nullable Long runId,
            @Nullable Instant dueAt,
            int cycles,
            double days,
            @Nullable Double sohPct,
            @Nullable Double resistancePct,
            double progress) {}

    public static CampaignStatus of(Handle sql, CampaignRows.Head head, Instant now) {
        CampaignRows rows = new CampaignRows(sql);
        Campaign campaign = rows.definition(head.id());
        Course course = Course.read(sql, head, campaign);
        List<Task> tasks = Task.of(course, now);
        Map<String, Task> taskOf = tasks.stream().collect(Collectors.toMap(Task::cell, task -> task));
        Map<String, Checkpoint> latest = new HashMap<>();
        rows.tests(head.id()).forEach(test -> latest.put(test.cell(), test));
        List<OfCell> cells = course.members().stream()
                .map(member -> describe(course, member, latest.get(member.cellId()), taskOf.get(member.cellId()), now))
                .toList();
        return new CampaignStatus(
                new Summary(
                        head.id(),
                        head.name(),
                        campaign.description(),
                        head.state(),
                        campaign.cellType().name(),
                        head.startedAt(),
                        head.endedAt(),
                        cells.size(),
                        course.members().stream()
                                .filter(member -> member.stage().hasEnded())
                                .count(),
                        course.members().stream().filter(Member::held).count(),
                        tasks.size(),
                        cells.stream().mapToDouble(OfCell::progress).average().orElseThrow(),
                        cells.stream()
                                .map(OfCell::dueAt)
                                .filter(Objects::nonNull)
                                .min(Comparator.naturalOrder())
                                .orElse(null)),
                cells,
                tasks);
    }

    private static OfCell describe(
            Course course, Member member, @Nullable Checkpoint test, @Nullable Task task, Instant now) {
        Member.Run run = member.run();
        return new OfCell(
                member.cellId(),
                member.condition(),
                course.conditionOf(member).name(),
                stateOf(member),
                reasonOf(course, member, task, now),
                member.round(),
                member.channel(),
                member.chamber(),
                run == null ? null : Long.valueOf(run.id()),
                member.dueAt(course.campaign()),
                member.inAll().cycles(),
                member.inAll().timeS() / 86_400,
                test == null ? null : Double.valueOf(test.sohPct()),
                test == null ? null : test.resistancePct(),
                progress(course.campaign().retire(), member, test));
    }

    private static String stateOf(Member member) {
        Member.Run run = member.run();
        if (member.stage().hasEnded()) {
            return Json.nameOf(member.stage());
        }
        if (member.held()) {
            return "held";
        }
        if (member.spell() == null || (run != null && run.state() == RunState.QUEUED)) {
            return "waiting";
        }
        return switch (member.stage()) {
            case REFERENCE -> "testing";
            case PREPARATION -> "preparing";
            default -> run == null ? "stored" : "ageing";
        };
    }

    private static String reasonOf(Course course, Member member, @Nullable Task task, Instant now) {
        Member.Run run = member.run();
        if (member.stage().hasEnded() && run != null && !run.state().hasEnded()) {
            return "its channel has yet to confirm the stop of run " + run.id();
        }
        if (member.stage().hasEnded() || member.held()) {
            return member.reason();
        }
        if (run != null) {
            return run.state().hasEnded() && run.analysing() ? "it waits for an analysis worker" : run.reason();
        }
        if (task != null) {
            return "somebody must " + Json.nameOf(task.kind()) + " it";
        }
        if (course.isPaused() && (member.spell() == null || Task.wantsChannel(course, member, now))) {
            return "the campaign is paused";
        }
        if (Task.wantsChannel(course, member, now)) {
            return "it waits for its turn on channel " + member.channel();
        }
        Member.Place place = member.place();
        return course.awaited(member)
                .map(mate -> "cell " + mate.cellId() + " in its chamber has yet to have its first test")
                .orElse(
                        place == null || (member.spell() != null && place.state() != Stay.State.FAULT)
                                ? ""
                                : place.reason());
    }

    private static double progress(Campaign.Retirement retire, Member member, @Nullable Checkpoint test) {
        if (member.stage().hasEnded()) {
            return 1;
        }
        double share = 0;
        if (retire.cycles() != null) {
            share = (double) member.inAll().cycles() / retire.cycles();
        }
        if (retire.timeS() != null) {
            share = Math.max(share, member.inAll().timeS() / retire.timeS());
        }
        if (retire.sohPct() != null && test != null) {
            share = Math.max(share, (100 - test.sohPct()) / (100 - retire.sohPct()));
        }
        if (retire.resistancePct() != null && test != null && test.resistancePct() != null) {
            share = Math.max(share, (test.resistancePct() - 100) / (retire.resistancePct() - 100));
        }
        return Math.min(1, share);
    }
}
