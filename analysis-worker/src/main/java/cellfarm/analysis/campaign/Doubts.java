package cellfarm.analysis.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.units.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What whoever signs a campaign's report should know. */
final class Doubts {
    private static final double OFF_REFERENCE_K = 3;
    private static final double OFF_STRESS_K = 5;
    private static final double IMPLAUSIBLE_GAIN_PCT = 3;
    private static final double FAR_K = 30;
    private static final double UNLIKELY = 0.01;

    private Doubts() {}

    /** Of one cell's tests, in order. */
    static List<String> ofCell(Campaign campaign, List<Checkpoint> tests) {
        List<String> doubts = new ArrayList<>();
        Checkpoint first = tests.get(0);
        Checkpoint last = tests.get(tests.size() - 1);
        String cell = "Cell " + first.cell();
        if (tests.stream().anyMatch(test -> !test.channel().equals(first.channel()))) {
            doubts.add(cell + " was tested on more than one channel, so their difference in gain is in its fade.");
        }
        Double referenceC = campaign.reference().temperatureC() == null
                ? first.temperatureC()
                : campaign.reference().temperatureC();
        tests.stream()
                .filter(test -> isOff(test.temperatureC(), referenceC, OFF_REFERENCE_K))
                .findFirst()
                .ifPresent(test -> doubts.add(String.format(
                        Locale.ROOT,
                        "%s was at %.1f °C in run %d, not at %.1f °C. Capacity and resistance depend on it.",
                        cell,
                        requireNonNull(test.temperatureC()),
                        test.runId(),
                        requireNonNull(referenceC))));
        Double stressC = campaign.condition(first.condition()).temperatureC();
        if (isOff(last.stressTemperatureC(), stressC, OFF_STRESS_K)) {
            doubts.add(String.format(
                    Locale.ROOT,
                    "%s aged at a mean of %.1f °C, not at %.1f °C. The fit uses the mean.",
                    cell,
                    requireNonNull(last.stressTemperatureC()),
                    requireNonNull(stressC)));
        }
        for (int at = 1; at < tests.size(); at++) {
            double gainPct = tests.get(at).sohPct() - tests.get(at - 1).sohPct();
            if (gainPct > IMPLAUSIBLE_GAIN_PCT) {
                doubts.add(String.format(
                        Locale.ROOT,
                        "%s gained %.1f %% of capacity from run %d to run %d. Check that no two cells changed places.",
                        cell,
                        gainPct,
                        tests.get(at - 1).runId(),
                        tests.get(at).runId()));
            }
        }
        return doubts;
    }

    static List<String> ofFit(CampaignResults.Fit fit, Campaign.Use use) {
        List<String> doubts = new ArrayList<>();
        String family = "'" + fit.family() + "': ";
        if (fit.assumed()) {
            doubts.add(family + "the acceleration is assumed, as a doubling for every "
                    + Numbers.format(requireNonNull(use.doublingK()))
                    + " K. The interval leaves out the doubt in that.");
        } else if (fit.activationEnergyKjPerMol().low() <= 0) {
            doubts.add(family + "warmth does not clearly shorten life here, so do not rely on the forecast.");
        }
        if (fit.lackOfFitP() != null && fit.lackOfFitP() < UNLIKELY) {
            doubts.add(family + "one Arrhenius law does not fit all temperatures. The cells may age in different ways"
                    + " at the two ends, so do not rely on the forecast.");
        }
        if (fit.extrapolatedCells() == fit.cells()) {
            doubts.add(
                    family
                            + "no cell has reached the end of life. All lives are extrapolated, and a knee would shorten them.");
        }
        double nearestK = fit.accelerations().stream()
                .mapToDouble(at -> Math.abs(at.temperatureC() - use.temperatureC()))
                .min()
                .orElseThrow();
        if (nearestK > FAR_K) {
            doubts.add(family
                    + String.format(
                            Locale.ROOT, "the use temperature is %.0f K from the nearest that was tested.", nearestK));
        }
        return doubts;
    }

    private static boolean isOff(@Nullable Double measuredC, @Nullable Double wantedC, double mostK) {
        return measuredC != null && wantedC != null && Math.abs(measuredC - wantedC) > mostK;
    }
}
