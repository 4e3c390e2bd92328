package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNullElse;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignPlan;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.Lab;
import cellfarm.core.campaign.Planner;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chamber.Chambers;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.campaign.Member;
import cellfarm.schema.campaign.MemberRows;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.RackTables;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** What people ask of campaigns. {@link CampaignChore} does the rest. Every refusal is a {@link BadInputException}. */
public final class Campaigns {
    private static final int MAX_REASON_CHARACTERS = 200;

    private final Farm farm;
    private final Cells cells;
    private final Chambers chambers;

    public Campaigns(Farm farm) {
        this.farm = farm;
        this.cells = new Cells(farm.database());
        this.chambers = new Chambers(farm);
    }

    public CampaignPlan plan(CampaignSource source) {
        Campaign campaign = CampaignReader.read(source, cells::findType);
        Lab lab = farm.database().jdbi().withHandle(sql -> labFor(sql, source, campaign));
        return new Planner(source.fileName(), campaign, farm.analyses()).plan(lab);
    }

    /** Returns its id. */
    public long start(CampaignSource source) {
        Campaign campaign = CampaignReader.read(source, cells::findType);
        Planner planner = new Planner(source.fileName(), campaign, farm.analyses());
        // The dry runs take a while, so they are done before the rack is locked. The planner remembers them.
        planner.plan(farm.database().jdbi().withHandle(sql -> labFor(sql, source, campaign)));
        return RackTables.decide(farm.database(), sql -> {
            CampaignPlan plan = planner.plan(labFor(sql, source, campaign));
            cells.storeType(campaign.cellType());
            campaign.cells()
                    .forEach(cell ->
                            Cells.register(sql, cell, campaign.cellType().name()));
            return new CampaignRows(sql)
                    .add(source, campaign, plan, farm.clock().now());
        });
    }

    public CampaignResults results(long id) {
        return farm.database().jdbi().withHandle(sql -> {
            CampaignRows rows = new CampaignRows(sql);
            Map<String, String> withdrawn = new MemberRows(sql)
                    .of(id).stream()
                            .filter(member -> member.stage() == Member.Stage.WITHDRAWN)
                            .collect(Collectors.toMap(Member::cellId, Member::reason));
            return farm.analyses().campaigns().results(rows.definition(id), rows.tests(id), withdrawn);
        });
    }

    public void confirm(long id, List<String> taskIds) {
        change(id, (sql, course) -> {
            List<Task> open = Task.of(course, farm.clock().now());
            for (String taskId : taskIds) {
                if (open.stream().noneMatch(task -> task.id().equals(taskId))) {
                    throw new BadInputException(
                            "'" + taskId + "' is not an open task, so nothing was recorded; 'cellfarm campaign tasks "
                                    + id + "' lists them as they now stand");
                }
            }
            for (Task task :
                    open.stream().filter(task -> taskIds.contains(task.id())).toList()) {
                record(sql, member(sql, id, task.cell()), task);
                new Mover(farm, sql, course).advance(task.cell());
            }
        });
    }

    public void setPaused(long id, boolean paused) {
        change(id, (sql, course) -> {
            requireOpen(course);
            new CampaignRows(sql)
                    .setState(
                            id,
                            paused ? CampaignRows.State.PAUSED : CampaignRows.State.RUNNING,
                            farm.clock().now());
            unqueue(sql, course);
        });
    }

    /** Repeating it is harmless. */
    public void cancel(long id) {
        change(id, (sql, course) -> {
            if (course.head().state() != CampaignRows.State.CANCELLED) {
                requireOpen(course);
                new CampaignRows(sql)
                        .setState(id, CampaignRows.State.CANCELLED, farm.clock().now());
                course.members().stream()
                        .filter(member -> !member.stage().hasEnded())
                        .forEach(member -> enter(sql, member, Member.Stage.CANCELLED, ""));
                unqueue(sql, course);
            }
        });
    }

    public void retry(long id, String cell) {
        change(id, (sql, course) -> {
            Member member = member(sql, id, cell);
            if (!member.held()) {
                throw new BadInputException("cell " + cell + " is not held, so there is nothing to try again");
            }
            enter(sql, member, member.stage(), "");
        });
    }

    public void withdraw(long id, String cell, String reason) {
        if (reason.isBlank() || reason.length() > MAX_REASON_CHARACTERS) {
            throw new BadInputException("the reason must have 1 to " + MAX_REASON_CHARACTERS + " characters");
        }
        change(id, (sql, course) -> {
            Member member = live(sql, id, cell);
            enter(
                    sql,
                    member,
                    Member.Stage.WITHDRAWN,
                    reason.strip() + (member.held() ? " (" + member.reason() + ")" : ""));
            new Mover(farm, sql, course).advance(cell);
        });
    }

    /** What is null stays as it is. The chamber is a stored cell's; any other cell's follows from its channel. */
    public void move(long id, String cell, @Nullable String channel, @Nullable String chamber) {
        if (channel == null && chamber == null) {
            throw new BadInputException("name a channel, or a chamber to store the cell in");
        }
        change(id, (sql, course) -> {
            Member member = live(sql, id, cell);
            Member.Run run = member.run();
            if (chamber != null && member.keepsChannel()) {
                throw new BadInputException(
                        "cell " + cell + " stays on its channel; name a channel in the other chamber");
            }
            if (channel != null && run != null && run.state() != RunState.QUEUED) {
                throw new BadInputException("cell " + cell + " is in run " + run.id() + "; let it finish, or stop it");
            }
            Occupancy occupancy = new Occupancy(sql);
            String testedIn = channel == null
                    ? member.channelChamber()
                    : occupancy
                            .requireChannel(course.campaign(), member, channel)
                            .chamber();
            String stressedIn = member.keepsChannel() ? testedIn : chamber == null ? member.chamber() : chamber;
            occupancy.requireChambers(course.campaign(), member, stressedIn, testedIn);
            new MemberRows(sql).seat(member, requireNonNullElse(channel, member.channel()), stressedIn);
            if (member.keepsChannel()) {
                chambers.release(cell);
            }
            new Mover(farm, sql, course).advance(cell);
        });
    }

    /** Left to the chore, a queued run could start after the pause or the cancellation has been answered. */
    private void unqueue(Handle sql, Course before) {
        Course course =
                Course.read(sql, new CampaignRows(sql).find(before.head().id()).orElseThrow(), before.campaign());
        Mover mover = new Mover(farm, sql, course);
        course.members().stream()
                .filter(member -> course.next(member) == Move.UNQUEUE)
                .forEach(member -> mover.advance(member.cellId()));
    }

    private void record(Handle sql, Member member, Task task) {
        String cell = member.cellId();
        if (task.kind() == Task.Kind.LOAD) {
            Cells.load(sql, cell, member.channel());
            return;
        }
        if (member.onChannel() != null) {
            Cells.unload(sql, member.onChannel());
        }
        if (task.kind() == Task.Kind.STORE && member.chamber() != null) {
            chambers.store(cell, member.chamber());
        } else {
            chambers.takeOut(cell);
        }
        new MemberRows(sql).shelve(member, task.kind() == Task.Kind.STORE);
    }

    private Lab labFor(Handle sql, CampaignSource source, Campaign campaign) {
        Problems problems = new Problems(source.fileName());
        CellType type = campaign.cellType();
        if (cells.findType(type.name()).filter(known -> !known.equals(type)).isPresent()) {
            problems.add(
                    0, "The farm knows other figures for the cell type " + type.name() + ". Give yours another name.");
        }
        new CampaignRows(sql).obstacles(campaign.cells(), type.name()).forEach(why -> problems.add(0, why));
        problems.throwIfAny();
        return new Occupancy(sql).free();
    }

    private void change(long id, BiConsumer<Handle, Course> change) {
        RackTables.change(farm.database(), sql -> {
            CampaignRows rows = new CampaignRows(sql);
            change.accept(sql, Course.read(sql, rows.find(id).orElseThrow(), rows.definition(id)));
        });
        farm.rack().wakeScheduler();
    }

    private static void enter(Handle sql, Member member, Member.Stage stage, String reason) {
        Notices.close(sql, Mover.holdOccasion(member, member.timesHeld()));
        new MemberRows(sql).enter(member, member.round(), stage, reason);
    }

    private static void requireOpen(Course course) {
        if (course.head().state().hasEnded()) {
            throw new BadInputException("campaign " + course.head().id() + " is "
                    + Json.nameOf(course.head().state()));
        }
    }

    private static Member member(Handle sql, long id, String cell) {
        return new MemberRows(sql)
                .find(id, cell)
                .orElseThrow(() -> new BadInputException("campaign " + id + " has no cell '" + cell + "'"));
    }

    private static Member live(Handle sql, long id, String cell) {
        Member member = member(sql, id, cell);
        if (member.stage().hasEnded()) {
            throw new BadInputException("cell " + cell + " is already " + Json.nameOf(member.stage()));
        }
        return member;
    }
}
