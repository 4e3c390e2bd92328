package cellfarm.core.campaign;

import static java.util.Objects.requireNonNullElse;

/** An amount of stress: what a cell has had, or the most that it is still to get. */
public record Bout(int cycles, double timeS) {
    public static final Bout NONE = new Bout(0, 0);
    static final int MOST_CYCLES = 1_000_000;
    static final double LONGEST_S = 3650 * 86_400.0;

    /** What is left before the next reference test, which retirement by age brings forward. */
    public static Bout left(Campaign campaign, Bout inRound, Bout inAll) {
        Campaign.Reference reference = campaign.reference();
        Campaign.Retirement retire = campaign.retire();
        return new Bout(
                Math.min(
                        requireNonNullElse(reference.everyCycles(), MOST_CYCLES) - inRound.cycles,
                        retire.cycles() == null ? MOST_CYCLES : retire.cycles() - inAll.cycles),
                Math.min(
                        requireNonNullElse(reference.everyS(), LONGEST_S) - inRound.timeS,
                        retire.timeS() == null ? LONGEST_S : retire.timeS() - inAll.timeS));
    }
}
