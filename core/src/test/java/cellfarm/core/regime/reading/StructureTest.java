package cellfarm.core.regime.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Segment;
import cellfarm.core.regime.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters, includes, blocks, profiles and other people's formats. */
class StructureTest {
    private static final CellType NMC = CellTypes.builtIn("nmc-20ah").orElseThrow();

    private static Regime read(String text, Map<String, String> files) {
        return RegimeReader.read(new RegimeSource("r.yaml", text, files, Map.of()), NMC);
    }

    private static List<Step> steps(Regime regime) {
        return Nodes.stepsIn(regime.steps()).toList();
    }

    private static List<Segment> profile(String table) {
        return ((Action.Pattern) steps(read("name: r\nsteps: [Play p.csv]", Map.of("p.csv", table)))
                        .get(0)
                        .action())
                .segments();
    }

    @Test
    void anIncludedFileTakesValuesAndTightensTheLimits() {
        Regime regime = read(
                "name: r\nsteps:\n- Rest for 1 s\n- {block: b, include: sub/a.yaml, with: {rate: 2 A}}",
                Map.of(
                        "sub/a.yaml",
                        "name: a\nlimits: {max_temperature: 35 degC}\nparameters: {rate: 1 A}\nsteps:\n- Discharge at ${rate * 2} for 1 s"));
        assertThat(steps(regime).get(1).action()).isEqualTo(new Action.Current(Amount.of(-4)));
        assertThat(steps(regime).get(1).line()).isEqualTo(4);
        assertThat(regime.limits().maxTemperatureC()).isEqualTo(35);
    }

    @Test
    void includesThatLoopOrMultiplyAreRefused() {
        assertThatThrownBy(() -> read(
                        "name: r\nsteps: [{include: a.yaml}]", Map.of("a.yaml", "name: a\nsteps: [{include: a.yaml}]")))
                .hasMessageContaining("may not include itself");
        Map<String, String> files = new HashMap<>(Map.of("f7.yaml", "name: f\nsteps: [Rest for 1 s]"));
        for (int level = 0; level < 7; level++) {
            files.put(
                    "f" + level + ".yaml", "name: f\nsteps:\n" + ("- include: f" + (level + 1) + ".yaml\n").repeat(30));
        }
        assertThatThrownBy(() -> read(files.get("f0.yaml"), files)).hasMessageContaining("more than 500 includes");
    }

    @Test
    void aLoopPassIsACycleOnlyWhenItChargesAndDischargesOrSaysSo() {
        String both = "steps: [Charge at 1 A for 1 s, Discharge at 1 A for 1 s]}\n";
        Regime regime = read(
                "name: r\nsteps:\n- {repeat: 2, " + both + "- {repeat: 2, cycle: false, " + both
                        + "- {repeat: 2, steps: [Discharge at 1 A for 1 s]}",
                Map.of());
        assertThat(regime.steps()).extracting(node -> ((Repeat) node).cycle()).containsExactly(true, false, false);
    }

    @ParameterizedTest
    @CsvSource({
        "Discharge at 1C for 0.5 hours",
        "Discharge at C/20 for 0.5 hours",
        "Charge at 0.5 C for 45 minutes",
        "Discharge at 1 A for 90 seconds",
        "Charge at 200 mA for 45 minutes (1 minute period)",
        "Discharge at 1 W for 0.5 hours",
        "Charge at 200 mW for 45 minutes",
        "Hold at 4.1 V for 20 seconds",
        "Charge at 1 C until 4.1V",
        "Hold at 4.1 V until 50 mA",
        "Hold at 3V until C/50",
        "Discharge at C/3 for 2 hours or until 2.5 V",
        "Discharge at 4 Ohm for 1 hour",
        "Rest for 10 minutes (5 minute period)"
    })
    void readsPybammSentences(String sentence) {
        assertThat(steps(read("name: r\nsteps:\n- " + sentence, Map.of()))
                        .get(0)
                        .endings())
                .isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Trickle at C/30 for 10 hours",
                "Float at 4.1 V for 2 days",
                "Hold at 4.15 V for 30 days",
                "Charge at C/50 for 30 days"
            })
    void lithiumIsNeverTrickledOrFloatedUnderAnyName(String sentence) {
        assertThatThrownBy(() -> read("name: r\nsteps:\n- " + sentence, Map.of()))
                .hasMessageContaining("refused for lithium");
    }

    @Test
    void readsAnAuroraProtocol() {
        Regime regime = read("""
                {"sample": {"name": "s1", "capacity_mAh": "18000"},
                 "record": {"time_s": 10, "voltage_V": 0.01, "current_mA": null},
                 "safety": {"max_voltage_V": 4.18, "min_voltage_V": 0, "max_current_mA": 15000, "min_current_mA": -15000, "max_capacity_mAh": 25000, "delay_s": 1},
                 "method": [
                  {"step": "open_circuit_voltage", "until_time_s": 60},
                  {"step": "tag", "tag": "main"},
                  {"step": "constant_current", "rate_C": "C/3", "current_mA": null, "until_voltage_V": "4.1"},
                  {"step": "constant_voltage", "voltage_V": 4.1, "until_rate_C": 0.05},
                  {"step": "constant_current", "rate_C": "D/2", "until_time_s": 9000, "until_voltage_V": 3.0},
                  {"step": "loop", "loop_to": "main", "cycle_count": 5},
                  {"step": "voltage_scan", "start_voltage_V": 3.3, "end_voltage_V": 3.6, "scan_rate_mV_per_s": 0.1},
                  {"step": "impedance_spectroscopy", "amplitude_mA": 1000, "start_frequency_Hz": 100, "end_frequency_Hz": 1, "points_per_decade": 2}]}
                """, Map.of());
        Repeat loop = (Repeat) regime.steps().get(1);
        assertThat(List.of(loop.passes(), loop.cycle(), loop.name())).isEqualTo(List.of(5, true, "main"));
        assertThat(steps(regime).get(1).action()).isEqualTo(new Action.Current(Amount.of(6)));
        assertThat(steps(regime).get(3).action()).isEqualTo(new Action.Current(Amount.of(-9)));
        assertThat(steps(regime).get(4).action()).isEqualTo(new Action.Scan(3.3, 3.6, 1e-4));
        assertThat(((Action.Sweep) steps(regime).get(5).action()).tones()).hasSize(5);
        assertThat(steps(regime).get(0).logging()).isEqualTo(new Logging(10, 0.01, Double.POSITIVE_INFINITY));
        assertThat(List.of(regime.limits().minVoltageV(), regime.limits().maxVoltageV(), regime.maxNetChargeAh()))
                .containsExactly(2.5, 4.18, 25.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Time / s;Current / A\r\n0;-1,5\r\n2,5;0,5\r\n4;0\r\n",
                "Drive cycle 7\n\nI [mA]\tt [ms]\n-1500\t0\n500\t2500\n\n0\t4000\n",
                "duration_s,current_A\n2.5,-1.5\n1.5,0.5\n",
                "time,current_A\n10:00:00,-1.5\n10:00:02.5,0.5\n10:00:04,0\n"
            })
    void profilesInAnyDressPlayTheSame(String table) {
        assertThat(profile(table))
                .containsExactly(new Segment(Amount.of(-1.5), 2500), new Segment(Amount.of(0.5), 1500));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,current~0,1~1,0 | whether it is in A",
                "# Time [s],Current [A]~0,1~1,0 | positive often means discharge",
                "time_s,current_A,voltage_V~0,0,4~1,5,3.9~2,0,4 | positive seems to discharge",
                "time_s,current_A~0,1~5,1~3,0 | time goes back"
            })
    void aDoubtfulProfileGetsAMessage(String table, String message) {
        assertThatThrownBy(() -> profile(table.replace('~', '\n'))).hasMessageContaining(message);
    }

    @Property(tries = 1500, seed = "5")
    void aDamagedBuiltInIsReadOrRefusedButNeverCrashes(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(BuiltInRegimes.text(
                BuiltInRegimes.names().get(random.nextInt(BuiltInRegimes.names().size()))));
        int at = random.nextInt(text.length());
        String[] words = {"", "0", "-1", "1e99", " or ", " until ", "${", "[", ": ", "\n", " %", "null"};
        text.replace(at, at + random.nextInt(6), words[random.nextInt(words.length)]);
        try {
            assertThat(read(text.toString(), Map.of()).steps()).isNotEmpty();
        } catch (BadInputException e) {
            assertThat(e.problems()).isNotEmpty();
        }
    }
}
