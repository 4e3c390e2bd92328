package cellfarm.core.regime.reading;

import cellfarm.core.excitation.Burst;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.excitation.Staircase;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.units.Dimension;
import java.util.List;
import java.util.Optional;

/** Reads a pseudo-random binary sequence, written as a sentence or as a map. */
final class PrbsReader {
    private static final String EXAMPLE = "PRBS from 0.1 Hz to 30 Hz at 4 A";
    private static final int USUAL_BITS = 6;
    private static final int USUAL_PERIODS = 2;
    private static final int MOST_CLOCKS = 32;

    private PrbsReader() {}

    static Action.Prbs fromSentence(Sentence sentence) {
        sentence.allowOnly(List.of("from", "to", "at"), EXAMPLE);
        Tones tones = new Tones(sentence::problem);
        List<Double> clocksHz = coveringHz(
                tones,
                USUAL_BITS,
                ExcitationReader.hertz(sentence, "from", EXAMPLE),
                ExcitationReader.hertz(sentence, "to", EXAMPLE));
        Amount amplitude = Strength.amplitude(
                sentence.quantity(sentence.required("at", EXAMPLE), Dimension.CURRENT, Dimension.C_RATE),
                sentence::problem);
        List<Burst> bursts = Burst.stepped(PrbsMode.BIPOLAR, USUAL_BITS, clocksHz, USUAL_PERIODS);
        return new Action.Prbs(
                bursts,
                amplitude,
                null,
                tones.closing(bursts.get(bursts.size() - 1).topHz(), amplitude));
    }

    static Step fromMap(int line, YamlNode map, Problems problems) {
        problems.check(() -> map.allowOnly(
                "mode", "amplitude", "bits", "clock", "from", "to", "periods", "ceiling", "closing_sine"));
        PrbsMode mode = map.optional("mode")
                .map(node -> ExcitationReader.choice(node, PrbsMode.values()))
                .orElse(PrbsMode.BIPOLAR);
        int bits = map.optional("bits")
                .map(node ->
                        fitting(node, Burst.FEWEST_BITS, Burst.mostBits(mode), "bits. Step the clock for a wider band"))
                .orElse(USUAL_BITS);
        int mostPeriods = Burst.mostPeriods(mode, bits);
        int periods = map.optional("periods")
                .map(node -> fitting(
                        node,
                        1,
                        mostPeriods,
                        (mostPeriods == 1 ? "period" : "periods") + " of " + bits + " bits. Repeat the step for more"))
                .orElse(Math.min(USUAL_PERIODS, mostPeriods));
        List<Double> clocksHz = clocksHz(map, bits, problems);
        List<Burst> bursts = Burst.stepped(mode, bits, clocksHz, periods);
        if (map.optional("clock").isPresent() && bursts.size() < clocksHz.size()) {
            throw map.required("clock")
                    .problem("Two of these clocks are the same in whole milliseconds a bit, or within 1 %. Keep one.");
        }
        YamlNode written = map.required("amplitude");
        Amount amplitude = Strength.amplitude(written.quantity(Dimension.CURRENT, Dimension.C_RATE), written::problem);
        Optional<YamlNode> ceiling = map.optional("ceiling");
        if (ceiling.isPresent() && mode == PrbsMode.DISCHARGE) {
            throw ceiling.get()
                    .problem("A 'ceiling' limits charging, and this sequence only discharges. Leave it out.");
        }
        Action action = new Action.Prbs(
                bursts,
                amplitude,
                ceiling.map(node -> node.quantity(Dimension.VOLTAGE).value()).orElse(null),
                map.optional("closing_sine").map(YamlNode::bool).orElse(true)
                        ? new Tones(map::problem)
                                .closing(bursts.get(bursts.size() - 1).topHz(), amplitude)
                        : null);
        String text = "PRBS (" + ExcitationReader.word(mode) + ", " + bits + " bits) "
                + ExcitationReader.band(bursts.stream()
                        .flatMap(burst -> burst.linesHz().stream())
                        .mapToDouble(Double::doubleValue));
        return new Step(line, text, action, List.of(), Logging.EVERY_SAMPLE);
    }

    private static int fitting(YamlNode node, int least, int most, String what) {
        int value = node.integer(least, 1_000_000);
        if (value > most) {
            throw node.problem("In this mode the amplifier's list of " + Staircase.MOST_PULSES
                    + " pulses holds at most " + most + " " + what + ".");
        }
        return value;
    }

    private static List<Double> clocksHz(YamlNode map, int bits, Problems problems) {
        if (map.optional("clock").isEmpty()) {
            if (map.optional("from").isEmpty()) {
                throw map.problem("A PRBS needs a 'clock', a list of clocks, or a band with 'from' and 'to'.");
            }
            return coveringHz(
                    new Tones(map::problem),
                    bits,
                    ExcitationReader.hertz(map.required("from")),
                    ExcitationReader.hertz(map.required("to")));
        }
        ExcitationReader.refuseBeside(map, "clock", List.of("from", "to"), problems);
        YamlNode clock = map.required("clock");
        List<YamlNode> clocks = clock.isList() ? clock.list() : List.of(clock);
        if (clocks.isEmpty() || clocks.size() > MOST_CLOCKS) {
            throw clock.problem("'clock' takes from 1 to " + MOST_CLOCKS + " frequencies.");
        }
        return clocks.stream()
                .map(node -> {
                    double clockHz = ExcitationReader.hertz(node);
                    double slowestHz = 1e-6 * (1 << bits);
                    if (clockHz < slowestHz || clockHz > Burst.FASTEST_CLOCK_HZ) {
                        throw node.problem("A clock of " + node.text() + " is out of reach. Stay between "
                                + Dimension.FREQUENCY.format(slowestHz) + " and "
                                + Dimension.FREQUENCY.format(Burst.FASTEST_CLOCK_HZ)
                                + ", and use a sweep for higher frequencies.");
                    }
                    return clockHz;
                })
                .toList();
    }

    private static List<Double> coveringHz(Tones tones, int bits, double fromHz, double toHz) {
        double highestHz = new Burst(PrbsMode.BIPOLAR, bits, Staircase.SHORTEST_LEVEL_MILLIS, 1, 1).topHz();
        return Burst.clocksHz(
                bits,
                tones.withinStaircaseHz(Math.min(fromHz, toHz), highestHz, "a PRBS"),
                tones.withinStaircaseHz(Math.max(fromHz, toHz), highestHz, "a PRBS"));
    }
}
