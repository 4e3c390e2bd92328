package cellfarm.cli.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;

/** Holds a run of the API against what its simulated cell knows. */
final class Truth {
    private Truth() {}

    static void assertCheckedUp(JsonNode run) {
        assertCheckedUp(run, 0);
    }

    static void assertCheckedUp(JsonNode run, int gaps) {
        assertThat(run.path("state").asText()).as(run.path("reason").asText()).isEqualTo("finished");
        assertThat(run.path("gaps").asInt(-1)).isEqualTo(gaps);
        assertThat(run.path("capacity_ah").asDouble())
                .isCloseTo(run.at("/simulated/capacity_ah").asDouble(), withinPercentage(0.5));
        assertThat(run.path("points").size()).isGreaterThanOrEqualTo(10);
        for (int index = 0; index < run.path("points").size(); index++) {
            JsonNode measured = run.path("points").get(index);
            JsonNode truth = run.at("/simulated/points").get(index);
            double errorOhm = Math.hypot(
                    measured.path("real_ohm").asDouble()
                            - truth.path("real_ohm").asDouble(),
                    measured.path("imag_ohm").asDouble()
                            - truth.path("imag_ohm").asDouble());
            assertThat(errorOhm
                            / Math.hypot(
                                    truth.path("real_ohm").asDouble(),
                                    truth.path("imag_ohm").asDouble()))
                    .as("%s Hz", measured.path("frequency_hz"))
                    .isLessThan(0.01);
        }
    }
}
