package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.Bout;
import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.campaign.Condition;
import cellfarm.core.run.RunState;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.campaign.Member;
import cellfarm.schema.campaign.MemberRows;
import cellfarm.schema.chamber.Stay;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** A campaign at one moment, and the rules by which its cells go on. */
record Course(CampaignRows.Head head, Campaign campaign, List<Member> members) {
    /** So little is left of a stay in storage that the cell is not put back for it. */
    private static final double NEGLIGIBLE_SHARE = 0.05;

    private static final double NEGLIGIBLE_S = 30;

    static Course read(Handle sql, CampaignRows.Head head, Campaign campaign) {
        return new Course(head, campaign, new MemberRows(sql).of(head.id()));
    }

    boolean isPaused() {
        return head.state() == CampaignRows.State.PAUSED;
    }

    Condition conditionOf(Member member) {
        return campaign.condition(member.condition());
    }

    Move next(Member member) {
        Member.Run run = member.run();
        if (member.cleared()) {
            return Move.WAIT;
        }
        if (run != null) {
            return during(member, run);
        }
        if (member.stage().hasEnded() || member.held()) {
            return setAside(member);
        }
        return member.belongsInStorage() ? inStorage(member) : beforeRun(member);
    }

    /** The temperature of its stage; null where nothing is asked of a chamber. */
    @Nullable
    Double wantedC(Member member) {
        if (member.stage() == Member.Stage.STRESS) {
            return conditionOf(member).temperatureC();
        }
        return member.channelChamber() == null ? null : campaign.reference().temperatureC();
    }

    /** A cell of its chamber that has yet to have its first test, and would be left behind for a whole round. */
    Optional<Member> awaited(Member member) {
        if (member.stage() != Member.Stage.STRESS || campaign.isSteady(conditionOf(member))) {
            return Optional.empty();
        }
        return members.stream()
                .filter(mate ->
                        mate.round() == 0 && !mate.held() && !mate.stage().hasEnded())
                .filter(mate -> Objects.equals(mate.chamber(), member.chamber()))
                .findFirst();
    }

    /** Why the cell retires after this test; empty if it goes on. */
    Optional<String> retirement(Member member, Checkpoint test) {
        Campaign.Retirement retire = campaign.retire();
        if (retire.sohPct() != null && test.sohPct() <= retire.sohPct()) {
            return Optional.of(String.format(Locale.ROOT, "its capacity is %.1f %% of its first", test.sohPct()));
        }
        if (retire.resistancePct() != null
                && test.resistancePct() != null
                && test.resistancePct() >= retire.resistancePct()) {
            return Optional.of(
                    String.format(Locale.ROOT, "its resistance is %.0f %% of its first", test.resistancePct()));
        }
        if (retire.cycles() != null && test.cycles() >= retire.cycles()) {
            return Optional.of("it has done " + test.cycles() + " cycles");
        }
        if (retire.timeS() != null && retire.timeS() - member.inAll().timeS() < slackS(member)) {
            return Optional.of(String.format(Locale.ROOT, "it has aged for %.1f days", test.days()));
        }
        return Optional.empty();
    }

    private Move during(Member member, Member.Run run) {
        boolean ended = member.stage().hasEnded();
        if (run.state().hasEnded()) {
            boolean needsResults = member.stage() == Member.Stage.REFERENCE && run.state() == RunState.FINISHED;
            return needsResults && run.analysing() ? Move.WAIT : Move.SETTLE;
        }
        if (run.state() == RunState.QUEUED) {
            return ended || isPaused() || !member.isOnItsChannel() ? Move.UNQUEUE : Move.WAIT;
        }
        if (ended || !member.isOnItsChannel()) {
            return Move.STOP;
        }
        if (isPaused()) {
            // A pause would spoil a reference test, and does nothing for a rest.
            boolean cycling =
                    member.stage() == Member.Stage.STRESS && conditionOf(member).cycles();
            return cycling && run.state() == RunState.RUNNING ? Move.PAUSE : Move.WAIT;
        }
        boolean chamberIsReady = member.place() == null || member.place().state() == Stay.State.READY;
        return requireNonNull(member.spell()).paused() && chamberIsReady ? Move.RESUME : Move.WAIT;
    }

    private static Move setAside(Member member) {
        if (member.spell() != null || (member.shelved() && member.onChannel() != null)) {
            return Move.LEAVE_STORAGE;
        }
        if (member.place() != null && member.place().wantedC() != null) {
            return Move.RELEASE;
        }
        return member.stage().hasEnded() && member.onChannel() == null && !member.shelved() ? Move.CLEAR : Move.WAIT;
    }

    private Move inStorage(Member member) {
        if (!member.shelved()) {
            return hasHadItsStress(member) ? Move.END_STRESS : Move.WAIT;
        }
        Member.Place place = member.place();
        if (member.onChannel() != null || !Objects.equals(member.chamber(), place == null ? null : place.chamber())) {
            return Move.LEAVE_STORAGE;
        }
        if (place != null && !isClaimed(place, wantedC(member))) {
            return Move.CLAIM;
        }
        boolean isWarm = place == null || place.state() == Stay.State.SOAKING || place.state() == Stay.State.READY;
        return member.spell() == null && isWarm ? Move.BEGIN_STORAGE : Move.WAIT;
    }

    private Move beforeRun(Member member) {
        if (member.stage() == Member.Stage.STRESS && hasHadItsStress(member)) {
            return Move.END_STRESS;
        }
        if (isPaused() || !member.isOnItsChannel() || awaited(member).isPresent()) {
            return Move.WAIT;
        }
        if (member.keepsChannel() && !Objects.equals(member.chamber(), member.channelChamber())) {
            return Move.MISS_CHAMBER;
        }
        Member.Place place = member.place();
        if (place == null) {
            return Move.SUBMIT;
        }
        if (!isClaimed(place, wantedC(member))) {
            return Move.CLAIM;
        }
        return place.state() == Stay.State.READY ? Move.SUBMIT : Move.WAIT;
    }

    /** A chamber rounds to a tenth of a kelvin. */
    private static boolean isClaimed(Member.Place place, @Nullable Double wantedC) {
        return wantedC == null || (place.wantedC() != null && Math.abs(place.wantedC() - wantedC) < 0.06);
    }

    private boolean hasHadItsStress(Member member) {
        Bout left = Bout.left(campaign, member.inRound(), member.inAll());
        return left.cycles() <= 0 || left.timeS() < slackS(member);
    }

    private double slackS(Member member) {
        return member.keepsChannel()
                ? NEGLIGIBLE_S
                : NEGLIGIBLE_SHARE * Bout.left(campaign, Bout.NONE, Bout.NONE).timeS();
    }
}
