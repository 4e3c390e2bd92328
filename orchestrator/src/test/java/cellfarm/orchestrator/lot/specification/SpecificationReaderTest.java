package cellfarm.orchestrator.lot.specification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SpecificationReaderTest {
    private static final String HEAD = "name: x\ncell_type: nmc-20ah\nvoltage: {min: 3.5 V, max: 3.7 V}\n";

    private static Specification read(String text) {
        return SpecificationReader.read("spec.yaml", text, CellTypes::builtIn);
    }

    @Test
    void theExampleAsksForEveryMeasureWithRegimesThatTheCellCanTake() {
        Specification example = read(Specification.example());

        assertThat(example.criteria()).containsOnlyKeys(Measure.values());
        assertThat(example.shelfTime()).isEqualTo(Duration.ofDays(5));
        assertThat(example.pack()).isEqualTo(new PackLayout(12, 4));
        assertThat(example.criterion(Measure.SELF_DISCHARGE_V_PER_DAY)
                        .absolute(true)
                        .orElseThrow())
                .isCloseTo(1e-3, within(1e-12));
        Function<Stage, Double> peakA =
                stage -> Demands.of(RegimeReader.read(example.regime(stage), example.cellType()), example.cellType())
                        .peakCurrentA();
        assertThat(Stream.of(Stage.values()).map(peakA)).containsExactly(0.0, 0.1, 10.0, 10.0);
    }

    @Test
    void theTightestOfAbsoluteAndRelativeLimitsHolds() {
        Criterion capacity = read(HEAD + """
                capacity:
                  min: [90 %, median - 5 %]
                  max: Median + 1500 mAh
                  marginal: {min: median − 2 σ}
                """).criterion(Measure.CAPACITY_AH);
        Optional<Spread> lot = Optional.of(new Spread(50, 20, 0.25));

        assertThat(capacity.absolute(false)).contains(18.0);
        assertThat(capacity.limit(false, false, lot)).contains(19.0);
        assertThat(capacity.limit(true, false, lot)).contains(21.5);
        assertThat(capacity.brokenBy(19.5, lot)).isEmpty();
        assertThat(capacity.brokenBy(19.4, lot).orElseThrow().marginal()).isTrue();
        assertThat(capacity.brokenBy(18.9, lot).orElseThrow().text()).isEqualTo("median - 5 %");
        assertThat(capacity.brokenBy(Double.NaN, lot)).isPresent();
    }

    @Test
    void everyProblemIsNamedWithItsLine() {
        assertThatThrownBy(() -> read(HEAD + """
                        ac_resistence: {max: 2 mOhm}
                        dc_resistance: {current: 9C, max: 4 V}
                        spectrum: {min: 3}
                        self_discharge: {max: median + 10 %}
                        capacity: {min: median + 2 sigma}
                        pack: 4x2
                        """))
                .hasMessageContainingAll(
                        "line 4: Unknown key 'ac_resistence'. Did you mean 'ac_resistance'?",
                        "line 5: For nmc-20ah, 'current' must be from 0.5 A to 100 A.",
                        "line 5: '4 V' is a voltage",
                        "line 6: A spectrum takes only a max",
                        "line 7: 'self_discharge' needs a value for 'after'",
                        "line 7: '10 %' is a percentage",
                        "line 8: Write a min that is relative to the lot like 'median - 4 sigma'",
                        "line 9: '4x2' is not a pack's layout");
    }

    @Test
    void nothingThatWouldLetACellThroughUncheckedIsAccepted() {
        Map.of(
                        HEAD.replace("min: 3.5 V", "min: median - 1 %"),
                        "The voltage needs a min and a max in volts",
                        HEAD.replace("3.5 V", "1 V"),
                        "from 3 V to 4.2 V",
                        HEAD + "capacity:\n",
                        "must be a map",
                        HEAD + "capacity: {min: }\n",
                        "has no value",
                        HEAD + "capacity: {min: 19 Ah, marginal: {min: 18 Ah}}\n",
                        "must rise",
                        HEAD + "format: 2\n",
                        "newer cellfarm")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(message));
    }

    @Property(tries = 150, seed = "7")
    void aDamagedFileIsReadOrRefused(
            @ForAll @IntRange(max = 10_000) int place,
            @ForAll @IntRange(max = 12) int cut,
            @ForAll @IntRange(min = 32, max = 126) int typed) {
        String text = Specification.example().replaceAll(" *#.*", "");
        int at = place % (text.length() - cut);
        try {
            Specification read = read(text.substring(0, at) + (char) typed + text.substring(at + cut));
            assertThat(read.admits(2.9) || read.admits(4.3)).isFalse();
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageStartingWith("spec.yaml");
        }
    }
}
