package cellfarm.agent.rack;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.amplifier.AmplifierDriver;
import cellfarm.agent.amplifier.Assumptions;
import cellfarm.agent.channel.Recovery;
import cellfarm.agent.instrument.Driver;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Topic;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Scale;
import cellfarm.core.units.Dimension;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads a rack file. */
public final class RackReader {
    public static final List<String> DRIVERS = List.of(Amplifier.CAPABILITIES.driver(), KeithleyDriver.NAME);

    private static final int MAX_UNITS = 32;

    private static final int MAX_SPEED = 10_000;
    private static final double MAX_OUTAGE_S = 365 * 86_400.0;
    // A gain or an offset beyond these is a slip of the pen, and would move the safety limits with it.
    static final double MAX_GAIN_ERROR = 0.1;
    static final double MAX_OFFSET_V = 0.1;
    static final double MAX_OFFSET_A = 0.5;
    private static final double MAX_OFFSET_K = 10;

    private final Problems problems;
    private final Map<String, Integer> firstLines = new HashMap<>();

    private RackReader(String fileName) {
        problems = new Problems(fileName);
    }

    /** Throws a {@link BadInputException} that names the first problem of each channel. */
    public static Rack read(String fileName, String text) {
        return new RackReader(fileName)
                .rack(YamlNode.parse(fileName, text).allowOnly("agent", "protocol", "longest_outage", "channels"));
    }

    private Rack rack(YamlNode root) {
        String agent = root.optional("agent").map(RackReader::name).orElse("rack");
        Assumptions assumptions = ProtocolReader.read(root, Assumptions.DEFAULT);
        Duration longestOutage = longestOutage(root, Recovery.DEFAULT.longestOutage());
        YamlNode list = root.required("channels");
        if (list.list().isEmpty() || list.list().size() > Hello.MOST_CHANNELS) {
            throw list.problem("A rack has from 1 to " + Hello.MOST_CHANNELS + " channels.");
        }
        List<Rack.Channel> channels = new ArrayList<>();
        for (YamlNode node : list.list()) {
            problems.attempt(() -> channel(node, assumptions, longestOutage)).ifPresent(channels::add);
        }
        problems.throwIfAny();
        return new Rack(agent, List.copyOf(channels));
    }

    private static Duration longestOutage(YamlNode parent, Duration usual) {
        return parent.optional("longest_outage")
                .map(node -> {
                    double outageS = node.quantity(Dimension.TIME).value();
                    if (outageS < 0 || outageS > MAX_OUTAGE_S) {
                        throw node.problem("'longest_outage' must be from 0 seconds to 365 days.");
                    }
                    return Duration.ofMillis(Math.round(1000 * outageS));
                })
                .orElse(usual);
    }

    private static double speed(YamlNode node) {
        if (node.number() <= 0 || node.number() > MAX_SPEED) {
            throw node.problem("A simulator's 'speed' must be above 0 and at most " + MAX_SPEED + ".");
        }
        return node.number();
    }

    private List<Rack.Unit> units(YamlNode channel, Assumptions assumptions) {
        channel.optional("model").ifPresent(node -> {
            throw node.problem("An amplifier has no 'model'. For a source-measure unit, add 'driver: "
                    + KeithleyDriver.NAME + "'.");
        });
        YamlNode list = channel.optional("units").orElse(null);
        if (list == null) {
            return List.of(unit(channel, channel, new AmplifierDriver(assumptions)));
        }
        for (String key : List.of("port", "calibration")) {
            channel.optional(key).ifPresent(node -> {
                throw node.problem("In a group, '" + key + "' belongs to each of its units.");
            });
        }
        if (list.list().size() < 2 || list.list().size() > MAX_UNITS) {
            throw list.problem("A group has from 2 to " + MAX_UNITS + " units. For one, write 'port:'.");
        }
        return list.list().stream()
                .map(node -> node.isMap()
                        ? unit(
                                channel,
                                node.allowOnly("port", "calibration", "protocol"),
                                new AmplifierDriver(ProtocolReader.read(node, assumptions)))
                        : unit(channel, node, new AmplifierDriver(assumptions)))
                .toList();
    }

    private Rack.Channel channel(YamlNode node, Assumptions assumptions, Duration longestOutage) {
        node.allowOnly(
                "name",
                "driver",
                "model",
                "port",
                "units",
                "cell",
                "sensors",
                "calibration",
                "protocol",
                "longest_outage",
                "speed");
        boolean isKeithley = node.optional("driver")
                .map(driver -> driver.oneOf(DRIVERS))
                .filter(KeithleyDriver.NAME::equals)
                .isPresent();
        String name = name(node.required("name"));
        // Journals are folders, and some file systems ignore case.
        once("The channel name '" + name.toLowerCase(Locale.ROOT) + "'", node.required("name"));
        return new Rack.Channel(
                name,
                isKeithley ? List.of(keithley(node)) : units(node, ProtocolReader.read(node, assumptions)),
                node.optional("cell").map(this::cell).orElse(null),
                new Recovery(
                        longestOutage(node, longestOutage),
                        node.optional("speed").map(RackReader::speed).orElse(1.0)));
    }

    private Rack.Unit keithley(YamlNode channel) {
        channel.optional("units").ifPresent(node -> {
            throw node.problem("Source-measure units cannot be put in parallel. Write 'port:'.");
        });
        channel.optional("sensors").ifPresent(node -> {
            throw node.problem("A source-measure unit has no temperature sensors. Remove 'sensors'.");
        });
        Model model = channel.optional("model")
                .map(node -> Model.of(node.oneOf(Model.numbers())))
                .orElse(KeithleyDriver.DEFAULT.model());
        return unit(channel, channel, ProtocolReader.read(channel, KeithleyDriver.DEFAULT.withModel(model)));
    }

    private Rack.Unit unit(YamlNode channel, YamlNode node, Driver driver) {
        YamlNode port = node.isMap() ? node.required("port") : node;
        once("The port " + port.text(), port);
        int cellSensors = channel.optional("sensors")
                .map(sensors -> sensors.integer(1, Sample.CELL_SENSORS))
                .orElse(Sample.CELL_SENSORS);
        Calibration nominal = driver.nominalCalibration(cellSensors);
        return new Rack.Unit(
                port.text(),
                driver,
                (node.isMap() ? node.optional("calibration") : Optional.<YamlNode>empty())
                        .map(given -> calibration(given, nominal))
                        .orElse(nominal),
                null,
                null);
    }

    private Hello.Cell cell(YamlNode node) {
        node.allowOnly("id", "type");
        YamlNode id = node.required("id");
        once("The cell '" + id.text() + "'", id);
        return new Hello.Cell(id.text(), node.required("type").text());
    }

    private static Calibration calibration(YamlNode node, Calibration nominal) {
        node.allowOnly("voltage_gain", "voltage_offset", "current_gain", "current_offset", "temperature_offset_k");
        double offsetK = node.optional("temperature_offset_k")
                .map(offset -> near(offset, offset.number(), 0, MAX_OFFSET_K))
                .orElse(0.0);
        return new Calibration(
                scale(node, "voltage", Dimension.VOLTAGE, MAX_OFFSET_V, nominal.voltage()),
                scale(node, "current", Dimension.CURRENT, MAX_OFFSET_A, nominal.current()),
                new Scale(
                        nominal.temperature().perCount(), nominal.temperature().offset() + offsetK),
                nominal.fittedSensors());
    }

    private static Scale scale(YamlNode node, String quantity, Dimension dimension, double maxOffset, Scale nominal) {
        double gain = node.optional(quantity + "_gain")
                .map(given -> near(given, given.number(), 1, MAX_GAIN_ERROR))
                .orElse(1.0);
        double offset = node.optional(quantity + "_offset")
                .map(given -> near(given, given.quantity(dimension).value(), 0, maxOffset))
                .orElse(0.0);
        return new Scale(nominal.perCount() * gain, offset);
    }

    private static double near(YamlNode node, double value, double nominal, double most) {
        if (Math.abs(value - nominal) > most) {
            throw node.problem("'" + node.text() + "' is too large a correction: it must be within " + most + " of "
                    + nominal + ".");
        }
        return value;
    }

    private static String name(YamlNode node) {
        if (!Topic.NAME.matcher(node.text()).matches()) {
            throw node.problem(
                    "'" + node.text()
                            + "' cannot be a name. Use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit.");
        }
        return node.text();
    }

    private void once(String what, YamlNode node) {
        Integer firstLine = firstLines.putIfAbsent(what, node.line());
        if (firstLine != null) {
            throw node.problem(what + " is already used on line " + firstLine + ".");
        }
    }
}
