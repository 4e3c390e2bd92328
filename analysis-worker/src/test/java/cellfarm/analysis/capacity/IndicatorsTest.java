package cellfarm.analysis.capacity;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import cellfarm.schema.TestRun;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steps of a 20 Ah cell that holds 19 Ah. It charges at a mean 3.8 V and discharges at a mean 3.6 V. */
class IndicatorsTest {
    private final List<EndedStep> steps = new ArrayList<>();
    private Totals totals = Totals.ZERO;
    private double gapAh;

    private void step(StepType type, double netAh, String endedBy, double endV, double endA) {
        double durationS = type == StepType.REST ? 1800 : 360 * Math.abs(netAh);
        Totals before = totals;
        totals = totals.after(netAh * 3600 / durationS, netAh > 0 ? 3.8 : 3.6, durationS);
        int count = steps.size() + 1;
        steps.add(new EndedStep(
                count,
                type,
                durationS,
                endedBy,
                endV,
                endA,
                before,
                totals.minus(before),
                gapAh,
                10L * count,
                10L * count + 9));
    }

    private void fill(double chargeAh) {
        step(StepType.CC_CHARGE, chargeAh - 1, "voltage", 4.15, 10);
        step(StepType.CV_HOLD, 1, "current", 4.15, 1);
    }

    private void empty(double dischargeAh) {
        step(StepType.CC_DISCHARGE, -dischargeAh, "voltage", 3.0, -10);
    }

    private void rest(double voltageV) {
        step(StepType.REST, 0, "time", voltageV, 0);
    }

    private Map<String, StepResults.Indicator> indicators() {
        DischargeCurve curve = (step, dischargeAh) -> OptionalDouble.of(3.6 * dischargeAh);
        return Indicators.after(steps, TestRun.CELL_TYPE, curve).stream()
                .collect(Collectors.toMap(StepResults.Indicator::name, indicator -> indicator));
    }

    private void assertValue(String name, double expected) {
        assertThat(indicators().get(name).value()).as(name).isBetween(expected - 1e-9, expected + 1e-9);
    }

    @Test
    void aFullDischargeGivesCapacityEnergyAndHealth() {
        fill(10);
        rest(4.14);
        empty(19);
        assertThat(indicators())
                .containsOnlyKeys("capacity_ah", "energy_wh", "soh_pct", "soc_pct", "bulk_capacitance_f");
        assertValue("bulk_capacitance_f", 19 * 3600 * 4.14 / ((4.14 * 4.14 - 3.0 * 3.0) / 2));
        assertValue("capacity_ah", 19);
        assertValue("energy_wh", 19 * 3.6);
        assertValue("soh_pct", 95);
        assertValue("soc_pct", 0);
        StepResults.Indicator capacity = indicators().get("capacity_ah");
        assertThat(capacity.sigma()).isBetween(0.032, 0.034);
        assertThat(capacity.provenance())
                .isEqualTo(new StepResults.Provenance("discharge from full, ending at 3.00 V and 10.0 A", 1, 20, 49));
    }

    @Test
    void aDischargeInPartsCountsWhole() {
        fill(10);
        step(StepType.CC_DISCHARGE, -9, "time", 3.6, -10);
        assertThat(indicators()).containsOnlyKeys("soc_pct");
        rest(3.7);
        empty(10);
        assertValue("capacity_ah", 19);
    }

    @Test
    void thereIsNoCapacityUnlessTheCellWentStraightFromFullToEmpty() {
        empty(12);
        assertThat(indicators()).containsOnlyKeys("soc_pct");
        step(StepType.CC_CHARGE, 17, "voltage", 4.15, 10);
        step(StepType.CV_HOLD, 0.1, "interrupted", 4.15, 8);
        empty(17);
        assertThat(indicators()).doesNotContainKeys("capacity_ah", "soh_pct");
        fill(19);
        step(StepType.CC_DISCHARGE, -5, "time", 3.8, -10);
        step(StepType.CC_CHARGE, 2, "time", 4.0, 10);
        empty(16);
        assertThat(indicators()).doesNotContainKeys("capacity_ah", "soh_pct");
    }

    @Test
    void aGapWidensTheSigma() {
        fill(10);
        gapAh = 1;
        empty(19);
        assertThat(indicators().get("capacity_ah").sigma()).isBetween(0.57, 0.59);
    }

    @ParameterizedTest
    @CsvSource({"3.0, -100", "2.5, -10"})
    void anEndUnlikeTheStandardOneIsUnsureByAFewPerCent(double endV, double endA) {
        fill(10);
        step(StepType.CC_DISCHARGE, -19, "voltage", endV, endA);
        assertThat(indicators().get("soh_pct").sigma()).isBetween(2.0, 6.0);
    }

    @Test
    void aClosedLoopGivesBothEfficiencies() {
        fill(10);
        empty(19);
        fill(19.1);
        assertValue("coulombic_efficiency", 19 / 19.1);
        assertValue("energy_efficiency", 19 * 3.6 / (19.1 * 3.8));
        assertValue("soc_pct", 100);
        empty(18.9);
        assertValue("coulombic_efficiency", 18.9 / 19.1);
        assertValue("capacity_ah", 18.9);
    }

    @Test
    void aHalfChargeGivesEnergyEfficiencyAndSocByTheMeasuredCapacity() {
        fill(10);
        empty(19);
        rest(3.1);
        step(StepType.CC_CHARGE, 9.5, "soc", 3.76, 10);
        assertThat(indicators()).containsOnlyKeys("energy_efficiency", "soc_pct");
        assertValue("energy_efficiency", 3.6 / 3.8);
        rest(3.72);
        assertValue("soc_pct", 50);
        assertThat(indicators().get("soc_pct").sigma()).isLessThan(0.5);
    }

    @Test
    void withoutALandmarkSocComesFromARestedVoltageOrNotAtAll() {
        step(StepType.CC_CHARGE, 1, "time", 3.85, 10);
        assertThat(indicators()).isEmpty();
        rest(3.80);
        step(StepType.CC_DISCHARGE, -2, "time", 3.7, -10);
        assertValue("soc_pct", 52);
        assertThat(indicators().get("soc_pct").sigma()).isBetween(2.0, 5.0);
    }
}
