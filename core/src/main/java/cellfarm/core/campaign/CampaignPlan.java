package cellfarm.core.campaign;

import cellfarm.core.input.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a campaign will take. Times are those of a new cell, without soaking or waiting for people.
 *
 * @param assumedLab whether it was made without a farm, for one that has just what it needs
 * @param channelsHeld by cells that stay on them
 * @param channelsShared by stored cells, for their reference tests
 * @param roundS the longest time from one reference test to the next
 * @param longestS until the last cell retires by its age; null when some retire only by their health
 * @param mostBytes null likewise
 */
public record CampaignPlan(
        String name,
        String cellType,
        boolean assumedLab,
        List<Effort> conditions,
        List<Seat> cells,
        List<ChamberUse> chambers,
        int channelsHeld,
        int channelsShared,
        double referenceS,
        double roundS,
        long roundBytes,
        @Nullable Double longestS,
        @Nullable Long mostBytes,
        List<Problem> warnings) {

    /** One cell's round of a condition: its stress and a reference test. */
    public record Effort(
            int number,
            String name,
            int cells,
            long roundCycles,
            double roundS,
            long roundBytes,
            @Nullable Integer mostRounds,
            double peakCurrentA) {}

    /**
     * Where a cell goes.
     *
     * @param channel the same for every test, so that its gain cancels in the cell's fade
     * @param chamber where it is stressed; null for the room
     */
    public record Seat(
            String cell,
            int condition,
            String channel,
            @Nullable String chamber,
            boolean keepsChannel) {}

    /** A chamber that is not steady goes to the reference temperature and back, so no stored cell can share it. */
    public record ChamberUse(String name, double temperatureC, boolean steady) {}
}
