package cellfarm.core.regime.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Ending.Direction;
import cellfarm.core.regime.Ending.Measure;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegimeReaderTest {
    static final CellType CELL = CellTypes.builtIn("nmc-20ah").orElseThrow();

    static Regime read(String text) {
        return RegimeReader.read(RegimeSource.of("r.yaml", text), CELL);
    }

    static Step step(String entry) {
        return (Step) read("name: t\nsteps:\n  - " + entry).steps().get(0);
    }

    @Test
    void readsLoopsLimitsAndLines() {
        Regime regime = read("""
                name: three cycles
                limits: {max_temperature: 35 °C, max_discharge_current: 2C}
                steps:
                  - repeat: 2
                    steps:
                      - repeat: 3
                        steps:
                          - Charge at 0.5C until 4.15 V
                          - Discharge at 20 A for 2 hours or until 3.0 V (10 second period)
                      - repeat: 4
                        steps: [Rest for 20 minutes]
                """);
        assertThat(regime.limits()).isEqualTo(new Limits(2.5, 4.2, 20, 40, 20, 40, 10, -30, 35, 0, 35));
        assertThat(Nodes.within(regime.steps()).map(Node::line)).containsExactly(4, 6, 8, 9, 10, 11);
        assertThat(Nodes.within(regime.steps())
                        .filter(node -> node instanceof Repeat loop && loop.cycle())
                        .map(Node::line))
                .containsExactly(6);
        Step discharge = Nodes.stepsIn(regime.steps()).toList().get(1);
        assertThat(discharge.action()).isEqualTo(new Action.Current(Amount.of(-20)));
        assertThat(discharge.endings())
                .containsExactly(
                        new Ending(Measure.TIME, Direction.AT_LEAST, Amount.of(7200)),
                        new Ending(Measure.VOLTAGE, Direction.AT_MOST, Amount.of(3)));
        assertThat(discharge.logging().periodS()).isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CHARGE AT 500 MA UNTIL 4,1V. | VOLTAGE | AT_LEAST | 4.1
            Charge at 1C until 50% SoC | SOC | AT_LEAST | 0.5
            Discharge at C / 3 until SoC 20 % | SOC | AT_MOST | 0.2
            Discharge at 1C until 3 V, or 500 mAh | CHARGE | AT_LEAST | 0.5
            Discharge at 10C for 10 s | TIME | AT_LEAST | 10
            Hold at 4.2 V until C/20 | CURRENT | AT_MOST | 1
            Hold at 4.1 V until 80 % SoC | SOC | AT_LEAST | 0.8
            Hold at 3.5 V until 80 % SoC | SOC | AT_MOST | 0.8
            Rest for 1 day or until below 4 V | VOLTAGE | AT_MOST | 4
            Charge at 1 A until ${cell.nominal_voltage} | VOLTAGE | AT_LEAST | 3.65
            """)
    void settlesTheLastEnding(String sentence, Measure measure, Direction direction, double threshold) {
        assertThat(step(sentence).endings()).last().satisfies(ending -> {
            assertThat(ending.measure()).isEqualTo(measure);
            assertThat(ending.direction()).isEqualTo(direction);
            assertThat(ending.threshold().resolve(20)).isEqualTo(threshold);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Charge at 4.2 V for 1 h | sets no current
            Hold at 1 A for 1 h | Hold keeps a voltage
            Charge at -1 A for 1 h | above zero
            Rest for -5 minutes | cannot last -300 s
            Rest | needs a time
            Rest for 1 h or until 3 V | may rise or fall
            Charge at 1 A | never ends
            Charge at 2C for 1 s | Use at most 20 A.
            Discharge at 10C for 11 s | or 200 A for up to 10 s
            Charge at 1C until 4.3 V | outside the limits
            Hold at 2 V for 1 h | outside the limits
            Charge at 1C until C/20 | can never end
            Hold at 4 V until 4.1 V | can never end
            Hold at 4 V until 0 A | cannot fall to
            Charge at 1C until 101 % SoC | cannot take the cell
            Charge at 1C until 50 % | of what?
            Charge at 1C until 500 Ah | cannot move
            Charge at 1C until below 4 V | moves away
            Charge at 1C until 4 V and 2 Ah | join them with 'or'
            Chrage at 1C for 1 h | Did you mean 'Charge'?
            Charge at 1C untill 4 V | Did you mean 'until'?
            Rest for 5 minuets | Did you mean 'minutes'?
            Rest for 1 h (1 s) | Brackets are for the period
            Rest for 1 h or | needs a value after it
            Rets, for 1 h | Did you mean 'Rest'?
            Rest 5 minutes | does not fit here
            Rest for 1 h (0 s period) | at least 1 ms
            Hold at ${cell.chrge_voltage} for 1 h | Did you mean 'cell.charge_voltage'?
            repaet: 3 | Did you mean 'repeat'?
            {repeat: 0, steps: [Rest for 1 s]} | whole number from 1
            {repeat: 2, steps: []} | at least one step
            {repeat: 99999, steps: [{repeat: 99999, steps: [Rest for 1 s]}]} | which is the limit
            Sweep from 5 kHz to 1 Hz at 1 A | cannot be played
            Sweep from 1 Hz to 1 uHz at 1 A | a half cycle would move
            Sweep from 1 Hz to 2 Hz at 2C | above the current limit
            Sweep from 1 Hz to 2 Hz | is missing
            sweep: {frequencies: [1 kHz, 1010 Hz], amplitude: 1 A} | twice
            sweep: {frequencies: [1,010 Hz], amplitude: 1 A} | no unit
            sweep: {frequencies: [1 Hz], amplitude: 1 A, cycles: 65535} | settling included
            """)
    void refusesWithCauseAndLine(String entry, String message) {
        assertThatThrownBy(() -> step(entry))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("r.yaml, line 3: ", message);
    }

    @Test
    void listsEveryProblem() {
        assertThatThrownBy(() -> read("""
                        name: bad
                        limits:
                          max_voltage: 4.3 V
                          min_voltage: 3.2 V
                        steps:
                          - Charge at 3C until 5 V
                          - repeat: many
                            steps:
                              - Discharge at 1C until 3.0 V
                        note: x
                        """))
                .isInstanceOfSatisfying(
                        BadInputException.class,
                        e -> assertThat(e.problems()).extracting(Problem::line).containsExactly(3, 6, 6, 7, 9, 10));
    }

    @Test
    void refusesParametersItWouldIgnore() {
        RegimeSource source = new RegimeSource("r", "name: t\nsteps: [Rest for 1 s]", Map.of(), Map.of("rate", "1C"));
        assertThatThrownBy(() -> RegimeReader.read(source, CELL)).hasMessageContaining("no parameter 'rate'");
    }

    @Property(seed = "1", tries = 300)
    void aChargeIsAcceptedExactlyWithinTheLimits(
            @ForAll @IntRange(min = -5_000, max = 30_000) int milliamps,
            @ForAll @IntRange(min = 2_000, max = 5_000) int millivolts) {
        String sentence = "Charge at " + milliamps + " mA until " + millivolts + " mV";
        if (milliamps > 0 && milliamps <= 20_000 && millivolts >= 2_500 && millivolts <= 4_200) {
            assertThat(step(sentence).action()).isEqualTo(new Action.Current(Amount.of(milliamps / 1000.0)));
        } else {
            assertThatThrownBy(() -> step(sentence)).isInstanceOf(BadInputException.class);
        }
    }

    @Property(seed = "2")
    void anyWordsGiveAStepThatEndsOrAMessage(@ForAll("sentences") String sentence) {
        try {
            Step step = step(sentence);
            assertThat(step.action() instanceof Action.Sweep || !step.endings().isEmpty())
                    .isTrue();
        } catch (BadInputException e) {
            assertThat(e.problems()).extracting(Problem::line).containsOnly(3);
        }
    }

    @Provide
    Arbitrary<String> sentences() {
        Arbitrary<List<String>> words = Arbitraries.of(
                        "at",
                        "at 1C",
                        "at 4 V",
                        "for",
                        "for 1 h",
                        "until",
                        "until 3 V",
                        "or",
                        "from 1 Hz",
                        "to 2 Hz",
                        "with",
                        "above",
                        "SoC",
                        "5 %",
                        "-1",
                        "(",
                        "(1 s period)",
                        "(period)",
                        ",",
                        "${")
                .list()
                .ofMaxSize(4);
        return Arbitraries.of("Charge", "Discharge", "Hold", "Rest", "Sweep", ".", "(period)")
                .flatMap(verb -> words.map(rest -> verb + " " + String.join(" ", rest)));
    }
}
