package cellfarm.agent.rack;

import cellfarm.agent.amplifier.Assumptions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the {@code protocol} section, which changes the driver's assumptions about the amplifier. */
final class ProtocolReader {
    private static final Map<String, String> LINE_ENDINGS = Map.of("lf", "\n", "cr", "\r", "crlf", "\r\n");
    private static final int MAX_OFFSET_COUNTS = 999_999;

    private final YamlNode node;
    private final List<String> keys = new ArrayList<>();

    private ProtocolReader(YamlNode node) {
        this.node = node;
    }

    /** The assumptions as the parent's section changes them, if it has one. */
    static Assumptions read(YamlNode parent, Assumptions usual) {
        return parent.optional("protocol")
                .map(node -> new ProtocolReader(node).over(usual))
                .orElse(usual);
    }

    private Assumptions over(Assumptions usual) {
        Assumptions assumptions = new Assumptions(
                integer("baud", 300, 12_000_000, usual.baud()),
                given("line_ending")
                        .map(name -> LINE_ENDINGS.get(name.oneOf(LINE_ENDINGS.keySet())))
                        .orElse(usual.lineEnding()),
                integer("frequency_width", 10, 16, usual.frequencyWidth()),
                integer("sine_repetitions_width", 5, 16, usual.sineRepetitionsWidth()),
                integer("first_configuration", 0, 1, usual.firstConfiguration()),
                given("ready_message").map(YamlNode::text).orElse(usual.readyMessage()),
                given("configuration_message").map(YamlNode::text).orElse(usual.configurationMessage()),
                given("rate_message").map(YamlNode::text).orElse(usual.rateMessage()),
                given("divider_ratio")
                        .map(ratio -> positive(ratio, ratio.number()))
                        .orElse(usual.dividerRatio()),
                quantity("converter_reference", Dimension.VOLTAGE, usual.converterReferenceV()),
                quantity("heat_sink_limit", Dimension.TEMPERATURE, usual.heatSinkLimitC()),
                quantity("closed_loop_below", Dimension.FREQUENCY, usual.closedLoopBelowHz()),
                integer("slew_rate", 0, 99_999, usual.slewRate()),
                integer("integral_gain", 0, 99_999, usual.integralGain()),
                integer("voltage_offset_counts", -MAX_OFFSET_COUNTS, MAX_OFFSET_COUNTS, usual.voltageOffsetCounts()),
                integer("current_offset_counts", -MAX_OFFSET_COUNTS, MAX_OFFSET_COUNTS, usual.currentOffsetCounts()),
                integer("control_offset_counts", -MAX_OFFSET_COUNTS, MAX_OFFSET_COUNTS, usual.controlOffsetCounts()));
        node.allowOnly(keys);
        return assumptions;
    }

    private Optional<YamlNode> given(String key) {
        keys.add(key);
        return node.optional(key);
    }

    private int integer(String key, int min, int max, int usual) {
        return given(key).map(value -> value.integer(min, max)).orElse(usual);
    }

    private double quantity(String key, Dimension dimension, double usual) {
        return given(key)
                .map(value -> positive(value, value.quantity(dimension).value()))
                .orElse(usual);
    }

    private static double positive(YamlNode value, double number) {
        if (number <= 0) {
            throw value.problem("'" + value.text() + "' must be above zero.");
        }
        return number;
    }
}
