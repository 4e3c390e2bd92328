package cellfarm.schema.campaign;

import cellfarm.core.campaign.Bout;
import cellfarm.core.campaign.Campaign;
import cellfarm.core.run.RunState;
import cellfarm.schema.chamber.Stay;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A cell of a campaign, with all that decides its next move. The first part is its row in {@code campaign_cells}.
 *
 * @param onChannel where it is now, which may not be where it belongs
 * @param occupant the cell that is on its channel now
 * @param occupantBusy whether that cell has a run under way or waiting, or belongs to another campaign
 * @param channelChamber the chamber that its channel stands in now
 * @param inRound the stress that has ended in this round; {@code inAll} is that of all rounds
 */
public record Member(
        long campaignId,
        String cellId,
        int condition,
        String channel,
        @Nullable String chamber,
        boolean keepsChannel,
        int round,
        Stage stage,
        boolean shelved,
        boolean cleared,
        boolean held,
        int timesHeld,
        String reason,
        @Nullable String onChannel,
        @Nullable String occupant,
        boolean occupantBusy,
        @Nullable String channelChamber,
        @Nullable Place place,
        @Nullable Spell spell,
        Bout inRound,
        Bout inAll) {

    /** What the cell is doing, or is to do next. */
    public enum Stage {
        REFERENCE,
        PREPARATION,
        STRESS,
        RETIRED,
        WITHDRAWN,
        CANCELLED;

        public boolean hasEnded() {
            return this == RETIRED || this == WITHDRAWN || this == CANCELLED;
        }
    }

    /** The chamber that it is in now, and how its claim to a temperature stands. */
    public record Place(String chamber, @Nullable Double wantedC, Stay.State state, String reason) {}

    /** What is under way: a run, or else a stay in storage. */
    public record Spell(
            long id,
            Stage stage,
            Instant beganAt,
            boolean paused,
            @Nullable Run run) {}

    public record Run(
            long id,
            RunState state,
            String reason,
            @Nullable String channel,
            boolean analysing) {}

    public @Nullable Run run() {
        return spell == null ? null : spell.run();
    }

    public boolean isOnItsChannel() {
        return channel.equals(onChannel);
    }

    public boolean belongsInStorage() {
        return stage == Stage.STRESS && !keepsChannel;
    }

    /** When a stored cell's next reference test is due; null for any other. */
    public @Nullable Instant dueAt(Campaign campaign) {
        return spell == null || !belongsInStorage()
                ? null
                : spell.beganAt()
                        .plusSeconds((long) Bout.left(campaign, inRound, inAll).timeS());
    }
}
