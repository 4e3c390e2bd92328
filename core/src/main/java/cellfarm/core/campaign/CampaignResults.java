package cellfarm.core.campaign;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a campaign's reference tests say. Every interval is of 90 %, and a life is in its condition's unit of age. */
public record CampaignResults(
        double useTemperatureC,
        double endOfLifePct,
        List<OfCondition> conditions,
        List<Life> cells,
        List<Fit> fits,
        List<Checkpoint> referenceTests,
        List<String> warnings,
        String method,
        int methodVersion) {

    /** A mean over replicates. Their standard deviation is null for one. */
    public record Spread(double mean, @Nullable Double sd, double min, double max, int cells) {}

    public record Interval(double value, double low, double high) {
        /** Such as {@code 54.2 (51.0 to 57.4)}. */
        public String text() {
            return low == high ? digits(value) : digits(value) + " (" + range() + ")";
        }

        public String range() {
            return digits(low) + " to " + digits(high);
        }

        private static String digits(double number) {
            return new java.math.BigDecimal(number, new java.math.MathContext(3)).toPlainString();
        }
    }

    public record Round(
            int round, double age, Spread sohPct, @Nullable Spread resistancePct) {}

    /** The unit of age is {@code cycles} or {@code days}. */
    public record OfCondition(
            int number,
            String name,
            String family,
            String ageUnit,
            List<Round> rounds,
            @Nullable Spread life) {
        /** The last that no replicate is missing from. There must be a round. */
        public Round lastWholeRound() {
            return rounds.stream()
                    .filter(round ->
                            round.sohPct().cells() == rounds.get(0).sohPct().cells())
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
        }
    }

    /**
     * A cell's age at the end of life.
     *
     * @param life null when it cannot be told, and then the note says why
     * @param reached false when it is extrapolated
     */
    public record Life(
            String cell,
            int condition,
            @Nullable Double temperatureC,
            @Nullable Double life,
            boolean reached,
            String note) {}

    /** How many times faster than at the use temperature a condition ages its cells. */
    public record Acceleration(int condition, double temperatureC, Interval factor) {}

    /**
     * The Arrhenius law of conditions that differ only in temperature.
     *
     * @param assumed whether the slope is the file's {@code doubling}, and was not measured
     * @param lifeAtUse of the median cell
     * @param oneCellAtUse where nine cells in ten would lie
     * @param lackOfFitP how often one law would leave temperatures this far off its line; null with fewer than three
     */
    public record Fit(
            String family,
            String ageUnit,
            int cells,
            int extrapolatedCells,
            boolean assumed,
            Interval activationEnergyKjPerMol,
            List<Acceleration> accelerations,
            Interval lifeAtUse,
            Interval oneCellAtUse,
            @Nullable Double lackOfFitP) {}
}
