package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Loads;
import cellfarm.core.regime.Logging;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads which samples to store, such as {@code every 10 s or 5 mV or 100 mA}. */
final class LoggingReader {
    private static final double SHORTEST_PERIOD_S = 0.001;
    private static final double OFF = Double.POSITIVE_INFINITY;
    private static final double PULSES_PERIOD_S = 0.1;
    private static final double PULSES_CHANGE_V_PER_CELL = 0.005;
    private static final double PULSES_SHARE_OF_EDGE = 0.25;

    private LoggingReader() {}

    /** From a {@code log:} key, whose value is such words, or a list of them. */
    static Logging read(YamlNode node, CellType cell) {
        Sentence sentence = new Sentence(node, "Log (log " + PatternReader.alternatives(node) + ")");
        return read(sentence, sentence.period().orElse(""), cell);
    }

    static Logging read(Sentence sentence, String words, CellType cell) {
        if (words.matches("(?i)(every )?sample|all")) {
            return Logging.EVERY_SAMPLE;
        }
        Map<Dimension, Double> changes = new EnumMap<>(Dimension.class);
        for (String part : words.split("(?i),? or |, ", -1)) {
            Quantity change = sentence.quantity(
                    part.replaceFirst("(?i)^every ", ""),
                    Dimension.TIME,
                    Dimension.VOLTAGE,
                    Dimension.CURRENT,
                    Dimension.C_RATE);
            if (change.dimension() == Dimension.TIME && change.value() < SHORTEST_PERIOD_S) {
                throw sentence.problem("The period must be at least 1 ms.");
            }
            if (change.value() <= 0) {
                throw sentence.problem("'" + part + "' must be above zero. To store all, write 'every sample'.");
            }
            changes.merge(
                    change.dimension() == Dimension.C_RATE ? Dimension.CURRENT : change.dimension(),
                    SentenceReader.amount(change).resolve(cell.capacityAh()),
                    Math::min);
        }
        return new Logging(
                changes.getOrDefault(Dimension.TIME, OFF),
                changes.getOrDefault(Dimension.VOLTAGE, OFF),
                changes.getOrDefault(Dimension.CURRENT, OFF));
    }

    /** For a step that does not say. A pulse train is sampled at up to 1 kHz: it is thinned, but keeps its edges. */
    static Logging usual(Action action, @Nullable Logging inherited, CellType cell) {
        if (!(action instanceof Action.Pattern pattern && pattern.kind() == Action.Pattern.Kind.PULSES)) {
            return Objects.requireNonNullElse(inherited, Logging.EVERY_SAMPLE);
        }
        double[] levelsA = Loads.levelsA(pattern, cell, cell.nominalVoltageV()).toArray();
        double edgeA = IntStream.range(0, levelsA.length)
                .mapToDouble(at -> Math.abs(levelsA[at] - levelsA[(at + 1) % levelsA.length]))
                .filter(jumpA -> jumpA > 0)
                .min()
                .orElse(OFF);
        Logging base = Objects.requireNonNullElse(
                inherited,
                new Logging(PULSES_PERIOD_S, PULSES_CHANGE_V_PER_CELL * Placeholders.cellsInSeries(cell), OFF));
        return new Logging(
                base.periodS(), base.voltageChangeV(), Math.min(base.currentChangeA(), PULSES_SHARE_OF_EDGE * edgeA));
    }
}
