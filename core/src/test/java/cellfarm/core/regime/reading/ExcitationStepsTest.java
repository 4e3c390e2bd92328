package cellfarm.core.regime.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExcitationStepsTest {
    private static final CellType NMC = CellTypes.builtIn("nmc-20ah").orElseThrow();

    private static Regime regime(String step) {
        return RegimeReader.read(RegimeSource.of("t.yaml", "name: t\nsteps:\n  - " + step + "\n"), NMC);
    }

    private static Action action(String step) {
        return Nodes.stepsIn(regime(step).steps()).findFirst().orElseThrow().action();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Sweep from 1 Hz to 10 Hz at 5 mV | sweep: {from: 1 Hz, to: 10 Hz, response: 5 mV}
            Measure 1 kHz resistance | sweep: {frequencies: [1010 Hz], response: 5 mV}
            measure AC resistance at 1 A | sweep: {frequencies: [1 kHz], amplitude: 1 A}
            Multisine from 80 Hz to 20 mHz at C/4 | multisine: {from: 20 mHz, to: 80 Hz, amplitude: 0.25C}
            Multisine from 1 Hz to 8 Hz at 5 mV | multisine: {design: BIS, from: 1 Hz, to: 8 Hz}
            PRBS from 0.1 Hz to 30 Hz at 4 A | prbs: {mode: bipolar, from: 0.1 Hz, to: 30 Hz, amplitude: 4 A}
            """)
    void sentenceAndMapAgree(String sentence, String map) {
        assertThat(action(sentence)).isEqualTo(action(map));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Multisine from 1 Hz to 1 kHz at 1 A | up to 200 Hz. Use a sweep
            PRBS from 1 Hz to 200 Hz at 1 A | up to 166 Hz
            PRBS from 1 Hz to 20 Hz at 5 mV | is a voltage
            Sweep from 1 Hz to 2 Hz at 5 V | 5 mV is usual
            Measure capacity | Measure 1 kHz resistance
            Multisine from 10 uHz to 1 Hz at 1C | the multisine would move over 10 %
            Multisine from 1 Hz to 8 Hz at 1 A (1 second period) | stores every sample
            multisine: {from: 1 Hz, to: 8 Hz} | like 1 A, or for 'response'
            multisine: {from: 1 Hz, to: 8 Hz, amplitude: 5 mV} | goes under 'response'
            multisine: {from: 1 Hz, to: 8 Hz, amplitude: 15 A, bias: 10 A} | Use at most 10 A
            multisine: {from: 1 mHz, to: 8 Hz, response: 5 mV, bias: -10 A} | the bias would move
            multisine: {from: 1 Hz, to: 8 Hz, amplitude: 1 A, design: odd} | at least 13 to 1
            multisine: {frequencies: [1 Hz], amplitude: 1 A, design: hcsd} | places its own tones
            multisine: {frequencies: [1 Hz, 1000 mHz], amplitude: 1 A} | each once
            multisine: {from: 1 Hz, to: 8 Hz, amplitude: 1 A, phases: newmann} | Did you mean 'newman'?
            multisine: {from: 1 Hz, to: 8 Hz, design: bis, spectrum: {1: 2 mOhm}} | no unit
            prbs: {clock: 1 kHz, amplitude: 1 A} | out of reach
            prbs: {clock: [300 Hz, 350 Hz], amplitude: 1 A} | Keep one
            prbs: {clock: 10 Hz, bits: 9, amplitude: 1 A} | at most 8 bits
            prbs: {clock: 10 Hz, bits: 7, periods: 3, amplitude: 1 A} | at most 2 periods
            prbs: {clock: 10 Hz, mode: charge, amplitude: 2C} | above the current limit
            prbs: {clock: 10 Hz, mode: charge, amplitude: 1 A, ceiling: 4.2 V} | and 4.18 V
            prbs: {clock: 10 Hz, mode: discharge, amplitude: 1 A, ceiling: 4 V} | only discharges
            prbs: {clock: 0.1 Hz, mode: discharge, amplitude: 1C} | the sequence would move
            sweep: {frequencies: [1 Hz], response: 5 mV, soc_swing: 20 %} | at most 10 %
            sweep: {frequencies: [1 Hz], response: 5 mV, hold_at: 4.5 V} | does not fit the limits
            sweep: {frequencies: [1 Hz], response: 5 mV, hold_at: 150 %} | full is 100 %
            sweep: {frequencies: [1 Hz], response: 5 mV, hold_for: 1 h} | Say what to hold
            sweep: {frequencies: [1 uHz], response: 5 mV, cycles: 1000} | over 3650 days
            sweep: {frequencies: [50 Hz], amplitude: 1 A, cycles: 4000} | cannot keep up its sample rate
            """)
    void refusesWithLineAndRemedy(String step, String message) {
        assertThatThrownBy(() -> regime(step))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("t.yaml, line 3", message);
    }

    @Test
    void demandsCoverBiasCeilingAndClosingSine() {
        assertThat(Demands.of(regime("sweep: {frequencies: [2 Hz], amplitude: 5 A, bias: -60 A}"), NMC))
                .isEqualTo(new Demands(65, 4.15, 2, 60));
        assertThat(Demands.of(regime("prbs: {clock: 100 Hz, amplitude: 4 A, ceiling: 4.17 V}"), NMC))
                .isEqualTo(new Demands(4, 4.17, 40));
    }
}
