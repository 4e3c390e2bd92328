package cellfarm.analysis.capacity;

import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** Out over in. Both directions pass the same sensors, so their gain errors cancel. */
final class Efficiencies {
    /** Over less of the rated capacity than this, relaxation outweighs the losses. */
    private static final double LEAST_SPAN = 0.1;

    private final History history;

    private Efficiencies(History history) {
        this.history = history;
    }

    static List<StepResults.Indicator> of(History history, DischargeCurve curve) {
        if (history.landmarks.isEmpty()) {
            return List.of();
        }
        Efficiencies efficiencies = new Efficiencies(history);
        Landmark newest = history.landmarks.get(0);
        return newest.index() == history.last()
                ? efficiencies.ofLoop(newest)
                : history
                        .latestFullDischarge()
                        .filter(discharge -> discharge.empty().equals(newest))
                        .flatMap(discharge -> efficiencies.ofPartCharge(discharge, curve))
                        .stream()
                        .toList();
    }

    /** Since the cell was last at the landmark where it now is. */
    private List<StepResults.Indicator> ofLoop(Landmark end) {
        Optional<Landmark> start = history.landmarks.stream()
                .skip(1)
                .filter(landmark -> landmark.full() == end.full())
                .findFirst();
        if (start.isEmpty()) {
            return List.of();
        }
        int first = start.get().index();
        Stretch loop = history.between(first, end.index());
        double ratedAh = history.cell.capacityAh();
        if (Math.min(loop.inAh(), loop.outAh()) < LEAST_SPAN * ratedAh) {
            return List.of();
        }
        double error =
                Math.hypot(loop.sigmaAh(), ratedAh * Math.hypot(start.get().sigmaSoc(), end.sigmaSoc()))
                        / Math.min(loop.inAh(), loop.outAh());
        Measured energy = new Measured(1, error).times(loop.outWh() / loop.inWh());
        if (history.landmarks.get(1).full() == end.full()) {
            String method =
                    "closed loop from " + (end.full() ? "full" : "empty") + " and back, over part of the SoC range";
            return List.of(history.indicator("energy_efficiency", energy, method, first));
        }
        String method = "closed loop: " + (end.full() ? "full, empty, full" : "empty, full, empty");
        Measured coulombic = new Measured(1, error).times(loop.outAh() / loop.inAh());
        return List.of(
                history.indicator("coulombic_efficiency", coulombic, method, first),
                history.indicator("energy_efficiency", energy, method, first));
    }

    /** A charge from empty that stopped short of full, against as much charge at the end of the discharge before it. */
    private Optional<StepResults.Indicator> ofPartCharge(FullDischarge discharge, DischargeCurve curve) {
        Stretch charge = history.between(discharge.empty().index(), history.last());
        double spanAh = charge.netAh();
        double capacityAh = discharge.capacityAh().value();
        if (history.steps.get(history.last()).type() == StepType.REST
                || !charge.onlyCharges()
                || spanAh < LEAST_SPAN * history.cell.capacityAh()
                || spanAh >= capacityAh) {
            return Optional.empty();
        }
        EndedStep last = history.steps.get(discharge.empty().index());
        double fromAh = last.atStart().dischargeAh() + last.moved().dischargeAh() - spanAh;
        OptionalDouble fromWh = discharge.stretch().steps().stream()
                .filter(step -> step.atStart().dischargeAh() + step.moved().dischargeAh() > fromAh)
                .findFirst()
                .map(step -> curve.dischargeWhAt(step, fromAh))
                .orElse(OptionalDouble.empty());
        if (fromWh.isEmpty()) {
            return Optional.empty();
        }
        double ratio =
                (last.atStart().dischargeWh() + last.moved().dischargeWh() - fromWh.getAsDouble()) / charge.netWh();
        Measured efficiency = Measured.of(
                ratio,
                ratio * ErrorBudget.chargeLoss(history.cell),
                ratio * charge.sigmaAh() / spanAh,
                ratio * discharge.stretch().sigmaAh() / spanAh);
        String method = String.format(
                Locale.ROOT,
                "energy out over in between 0 and %.0f %% SoC only, at equal charge",
                100 * spanAh / capacityAh);
        return Optional.of(history.indicator(
                "energy_efficiency", efficiency, method, discharge.full().index()));
    }
}
