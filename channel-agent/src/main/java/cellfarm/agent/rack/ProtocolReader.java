package cellfarm.agent.rack;

import cellfarm.agent.amplifier.Assumptions;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the {@code protocol} section, which changes what a driver assumes. */
final class ProtocolReader {
    private static final Map<String, String> LINE_ENDINGS = Map.of("lf", "\n", "cr", "\r", "crlf", "\r\n");
    private static final int MAX_OFFSET_COUNTS = 999_999;
    /** Slower ones leave too long between readings to keep a cell safe. */
    private static final List<String> KEITHLEY_BAUDS = List.of("2400", "4800", "9600", "19200", "38400", "57600");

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

    /** The settings as the channel's section changes them, if it has one. */
    static KeithleyDriver read(YamlNode channel, KeithleyDriver usual) {
        return channel.optional("protocol")
                .map(node -> new ProtocolReader(node).over(usual))
                .orElse(usual);
    }

    private KeithleyDriver over(KeithleyDriver usual) {
        int baud = given("baud")
                .map(rate -> Integer.parseInt(rate.oneOf(KEITHLEY_BAUDS)))
                .orElse(usual.baud());
        KeithleyDriver driver = new KeithleyDriver(
                usual.model(),
                baud,
                lineEnding(usual.lineEnding()),
                given("sample_rate").map(ProtocolReader::sampleRateHz).orElse(KeithleyDriver.usualRateHz(baud)),
                given("terminals")
                        .map(side -> side.oneOf(List.of("front", "rear")).equals("rear"))
                        .orElse(usual.rearTerminals()));
        node.allowOnly(keys);
        return driver;
    }

    private static double sampleRateHz(YamlNode value) {
        double rateHz = value.quantity(Dimension.FREQUENCY).value();
        if (rateHz < 0.5 || rateHz > 20) {
            throw value.problem("'sample_rate' must be from 0.5 to 20 Hz.");
        }
        return rateHz;
    }

    private String lineEnding(String usual) {
        return given("line_ending")
                .map(name -> LINE_ENDINGS.get(name.oneOf(LINE_ENDINGS.keySet())))
                .orElse(usual);
    }

    private Assumptions over(Assumptions usual) {
        Assumptions assumptions = new Assumptions(
                integer("baud", 300, 12_000_000, usual.baud()),
                lineEnding(usual.lineEnding()),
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
