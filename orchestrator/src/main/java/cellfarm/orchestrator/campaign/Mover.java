package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.Bout;
import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.campaign.Condition;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.run.RunState;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chamber.Chambers;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.campaign.Member;
import cellfarm.schema.campaign.MemberRows;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.Wishes;
import java.time.Instant;
import java.util.Map;
import org.jdbi.v3.core.Handle;

/** Makes a cell's moves in the database, inside one transaction under the rack's lock. */
final class Mover {
    private final Farm farm;
    private final Handle sql;
    private final Course course;
    private final MemberRows rows;
    private final Chambers chambers;

    Mover(Farm farm, Handle sql, Course course) {
        this.farm = farm;
        this.sql = sql;
        this.course = course;
        this.rows = new MemberRows(sql);
        this.chambers = new Chambers(farm);
    }

    static String holdOccasion(Member member, int times) {
        return "campaign/" + member.campaignId() + "/held/" + times + "/" + member.cellId();
    }

    /** Goes on until the cell must wait. Each move is chosen afresh, so one that another node has made is not repeated. */
    void advance(String cellId) {
        for (int moves = 0; moves < Move.values().length; moves++) {
            Member member = rows.find(course.head().id(), cellId).orElseThrow();
            Move move = course.next(member);
            if (move == Move.WAIT || move.isOrder()) {
                return;
            }
            try {
                make(move, member);
            } catch (BadInputException e) {
                hold(member, String.valueOf(e.getMessage()));
            }
        }
    }

    private void make(Move move, Member member) {
        Instant now = farm.clock().now();
        switch (move) {
            case CLAIM -> chambers.ask(member.cellId(), requireNonNull(course.wantedC(member)));
            case RELEASE -> chambers.release(member.cellId());
            case SUBMIT -> submit(member, now);
            case UNQUEUE -> {
                new RunQueue(farm.database())
                        .cancelQueued(requireNonNull(member.run()).id());
                rows.endRun(requireNonNull(member.spell()), now);
            }
            case SETTLE -> settle(member, requireNonNull(member.spell()), now);
            case BEGIN_STORAGE -> rows.begin(member, null, now);
            case LEAVE_STORAGE -> {
                if (member.spell() != null) {
                    rows.endStorage(member.spell(), now);
                }
                // One that has ended lies there until somebody takes it out.
                rows.shelve(member, member.stage().hasEnded() && member.onChannel() == null);
            }
            case END_STRESS -> rows.enter(member, member.round(), Member.Stage.REFERENCE, "");
            case MISS_CHAMBER ->
                hold(
                        member,
                        "channel " + member.channel() + " was in " + Task.nameOf(member.chamber()) + " and is now in "
                                + Task.nameOf(member.channelChamber()) + "; put that right, or move the cell");
            case CLEAR -> rows.clear(member);
            case WAIT, PAUSE, RESUME, STOP -> throw new IllegalArgumentException(move + " is not made in the database");
        }
    }

    private void submit(Member member, Instant now) {
        Campaign campaign = course.campaign();
        Condition condition = course.conditionOf(member);
        RegimeSource source = switch (member.stage()) {
            case PREPARATION -> requireNonNull(condition.preparation()).source();
            case STRESS ->
                requireNonNull(condition.stress()).lasting(Bout.left(campaign, member.inRound(), member.inAll()));
            default ->
                member.round() > 0 && member.chamber() != null && member.place() == null
                        ? campaign.reference().test().settling()
                        : campaign.reference().test().source();
        };
        CellType type = withPresentLimits(campaign.cellType(), member);
        Regime regime = RegimeReader.read(source, type);
        long runId = RunQueue.submit(
                sql, member.cellId(), regime.name(), source, type, Demands.of(regime, type), Wishes.NONE);
        Notices.routine(sql, runId);
        rows.begin(member, runId, now);
    }

    /** The ratings stay as they were, so that tests compare. Limits that a lab has since revised are about safety. */
    private CellType withPresentLimits(CellType type, Member member) {
        return new CellType(
                type.name(),
                type.chemistry(),
                type.capacityAh(),
                type.nominalVoltageV(),
                type.chargeVoltageV(),
                type.cutoffVoltageV(),
                type.chargeCurrentA(),
                type.chargeEndCurrentA(),
                type.dischargeCurrentA(),
                type.resistanceOhm(),
                type.ocv(),
                new Cells(farm.database()).typeOf(member.cellId()).orElse(type).limits());
    }

    private void settle(Member member, Member.Spell spell, Instant now) {
        Member.Run run = requireNonNull(spell.run());
        rows.endRun(spell, now);
        if (member.stage().hasEnded()) {
            return;
        }
        if (run.channel() != null && !run.channel().equals(member.channel())) {
            hold(
                    member,
                    "run " + run.id() + " started on channel " + run.channel() + ", and the cell belongs on "
                            + member.channel());
        } else if (run.state() != RunState.FINISHED) {
            hold(
                    member,
                    "run " + run.id() + " " + Json.nameOf(run.state())
                            + (run.reason().isEmpty() ? "" : ": " + run.reason()));
        } else if (member.stage() == Member.Stage.REFERENCE) {
            judge(member, spell, run);
        } else {
            boolean prepared = member.stage() == Member.Stage.PREPARATION;
            rows.enter(member, member.round(), prepared ? Member.Stage.STRESS : Member.Stage.REFERENCE, "");
        }
    }

    private void judge(Member member, Member.Spell spell, Member.Run run) {
        rows.accept(spell, true);
        Checkpoint test = new CampaignRows(sql).test(member).orElse(null);
        if (test == null
                || (test.resistancePct() == null && course.campaign().retire().resistancePct() != null)) {
            rows.accept(spell, false);
            hold(
                    member,
                    "its reference test, run " + run.id() + ", gave no "
                            + (test == null
                                    ? "capacity, which takes a discharge from full to empty"
                                    : "resistance to retire it by")
                            + "; 'cellfarm jobs' shows whether its analysis failed");
            return;
        }
        Member.Stage next = course.conditionOf(member).cycles() ? Member.Stage.STRESS : Member.Stage.PREPARATION;
        course.retirement(member, test)
                .ifPresentOrElse(
                        why -> rows.enter(member, member.round(), Member.Stage.RETIRED, why),
                        () -> rows.enter(member, member.round() + 1, next, ""));
    }

    /** Nothing is ever tried again unasked: what ended the run may be the cell. */
    private void hold(Member member, String reason) {
        rows.hold(member, reason);
        Notices.raise(
                sql,
                Notices.Kind.ACTION,
                holdOccasion(member, member.timesHeld() + 1),
                "Campaign " + member.campaignId() + " holds cell " + member.cellId() + ", because " + reason
                        + ". Look at the cell, then use 'cellfarm campaign retry' or 'cellfarm campaign withdraw'",
                Map.of("campaign", member.campaignId(), "cell", member.cellId(), "reason", reason));
    }
}
