package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.core.run.RunState;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.OneByOne;
import cellfarm.orchestrator.chore.Chore;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.campaign.Member;
import cellfarm.schema.campaign.MemberRows;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.queue.RackTables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Carries every campaign on. It remembers nothing but their definitions, which never change. */
public final class CampaignChore implements Chore {
    private static final int MOST_TASKS_TOLD = 20;

    private final Farm farm;
    private final Map<Long, Campaign> definitions = new HashMap<>();

    public CampaignChore(Farm farm) {
        this.farm = farm;
    }

    @Override
    public String name() {
        return "campaigns";
    }

    /** A simulated calendar does not wait. */
    @Override
    public Duration interval() {
        return farm.clock().equals(Clock.SYSTEM) ? Duration.ofSeconds(2) : Duration.ofMillis(100);
    }

    @Override
    public synchronized boolean step() {
        List<CampaignRows.Head> open = farm.database().jdbi().withHandle(sql -> new CampaignRows(sql).open());
        definitions.keySet().retainAll(open.stream().map(CampaignRows.Head::id).toList());
        new OneByOne().tend(open, head -> tend(head.id())).throwFirstFailure();
        return false;
    }

    private void tend(long id) {
        Course seen = farm.database().jdbi().withHandle(sql -> read(sql, id));
        List<Runnable> replies = new ArrayList<>();
        boolean moved = false;
        for (Member member : seen.members()) {
            Move move = seen.next(member);
            if (move == Move.CLAIM && seen.isPaused()) {
                // A restore drops the claims and pauses the campaign: the chamber may hold other cells by now.
                continue;
            }
            if (move.isOrder()) {
                order(member, move).ifPresent(replies::add);
            } else if (move != Move.WAIT) {
                // Only the campaign's state is read again: a cell's mates can at worst make it wait a step longer.
                RackTables.change(
                        farm.database(),
                        sql -> new Mover(
                                        farm,
                                        sql,
                                        new Course(
                                                new CampaignRows(sql).find(id).orElseThrow(),
                                                seen.campaign(),
                                                seen.members()))
                                .advance(member.cellId()));
                moved = true;
            }
        }
        if (moved) {
            farm.rack().wakeScheduler();
        }
        if (moved || isOver(seen) || hasNews(seen, Task.of(seen, farm.clock().now()))) {
            RackTables.change(farm.database(), sql -> announce(sql, read(sql, id)));
        }
        replies.forEach(Runnable::run);
    }

    private Course read(Handle sql, long id) {
        CampaignRows rows = new CampaignRows(sql);
        return Course.read(sql, rows.find(id).orElseThrow(), definitions.computeIfAbsent(id, rows::definition));
    }

    /** Returns the wait for the reply. A pause or a stop is repeated until it shows; a resume is tried once. */
    private Optional<Runnable> order(Member member, Move move) {
        Member.Spell spell = requireNonNull(member.spell());
        Member.Run run = requireNonNull(spell.run());
        if (move == Move.PAUSE) {
            RackTables.change(farm.database(), sql -> new MemberRows(sql).notePaused(spell, true));
        } else if (move == Move.RESUME
                && run.state() == RunState.PAUSED
                && !run.reason().equals(ChannelStatus.ORDERED_PAUSE)) {
            RackTables.change(farm.database(), sql -> new MemberRows(sql).notePaused(spell, false));
            return Optional.empty();
        }
        CompletableFuture<Reply> sent =
                farm.rack().send(requireNonNull(run.channel()), Command.Kind.valueOf(move.name()), run.id());
        return Optional.of(() -> {
            Reply reply = sent.join();
            if (move == Move.RESUME) {
                RackTables.change(farm.database(), sql -> noteResumed(sql, member, reply));
            }
        });
    }

    private void noteResumed(Handle sql, Member member, Reply reply) {
        long runId = requireNonNull(member.run()).id();
        new MemberRows(sql).notePaused(requireNonNull(member.spell()), false);
        if (!reply.accepted()) {
            Notices.raise(
                    sql,
                    Notices.Kind.ACTION,
                    "campaign/" + member.campaignId() + "/resume/" + runId + "/"
                            + farm.clock().now(),
                    "Run " + runId + " of campaign " + member.campaignId() + " stays paused: " + reply.reason()
                            + ". Once that is mended: cellfarm resume " + runId,
                    Map.of("campaign", member.campaignId(), "cell", member.cellId(), "run", runId));
        }
    }

    private static boolean isOver(Course course) {
        return !course.head().state().hasEnded()
                && course.members().stream().allMatch(member -> member.stage().hasEnded() && member.spell() == null);
    }

    /** A task that nobody was told of, or none left of those that somebody was. */
    private static boolean hasNews(Course course, List<Task> tasks) {
        Set<String> told = Set.copyOf(course.head().told());
        return tasks.isEmpty() ? !told.isEmpty() : tasks.stream().anyMatch(task -> !told.contains(task.id()));
    }

    private void announce(Handle sql, Course course) {
        CampaignRows.Head head = course.head();
        String prefix = "campaign/" + head.id() + "/";
        String title = "Campaign " + head.id() + ", " + head.name() + ",";
        List<Task> tasks = Task.of(course, farm.clock().now());
        if (hasNews(course, tasks)) {
            Notices.close(sql, prefix + "tasks/" + head.timesTold());
            new CampaignRows(sql)
                    .noteTold(head.id(), tasks.stream().map(Task::id).toList(), head.timesTold() + 1);
            if (!tasks.isEmpty()) {
                List<Task> first = tasks.subList(0, Math.min(MOST_TASKS_TOLD, tasks.size()));
                Notices.raise(
                        sql,
                        Notices.Kind.ACTION,
                        prefix + "tasks/" + (head.timesTold() + 1),
                        title + " has cells to move. "
                                + first.stream().map(Task::text).collect(Collectors.joining(" "))
                                + " For the whole list: cellfarm campaign tasks " + head.id(),
                        Map.of("campaign", head.id(), "open_tasks", tasks.size(), "tasks", first));
            }
        }
        if (isOver(course)) {
            new CampaignRows(sql)
                    .setState(
                            head.id(), CampaignRows.State.FINISHED, farm.clock().now());
            Notices.raise(
                    sql,
                    Notices.Kind.FINISH,
                    prefix + "finished",
                    title + " has finished. For its report: cellfarm campaign report " + head.id(),
                    Map.of("campaign", head.id()));
        }
    }
}
