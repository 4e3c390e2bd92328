package cellfarm.core.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code matrix}: one map or a list of them, each standing for every combination of its values. */
final class MatrixReader {
    static final int MAX_CONDITIONS = 200;
    private static final double USUAL_REST_S = 600;
    private static final Pattern WINDOW = Pattern.compile("(\\d[\\d.,]*) ?%? ?(?:-|–|to|\\.\\.) ?(\\d[\\d.,]* ?%)");
    private static final List<String> CYCLE_KEYS =
            List.of("charge_rate", "discharge_rate", "depth_of_discharge", "soc_window", "rest");
    private static final List<String> OWN_KEYS = List.of("regime", "with", "steps");
    private static final List<String> STORAGE_KEYS = List.of("storage_soc", "keep_on_channel");

    private record Family(
            String name,
            @Nullable Procedure preparation,
            @Nullable Procedure stress) {}

    private record Window(double low, double high) {}

    private final CellType type;
    private final Limits limits;
    private final Procedures procedures;
    private final Problems problems;
    private final List<Condition> conditions = new ArrayList<>();

    MatrixReader(CellType type, Limits limits, Procedures procedures, Problems problems) {
        this.type = type;
        this.limits = limits;
        this.procedures = procedures;
        this.problems = problems;
    }

    List<Condition> read(YamlNode matrix) {
        each(matrix).forEach(entry -> problems.check(() -> add(entry)));
        return List.copyOf(conditions);
    }

    /** A list's items, or a single value. */
    static List<YamlNode> each(YamlNode node) {
        if (node.isList() && node.list().isEmpty()) {
            throw node.problem("This list is empty. Give it a value, or leave its key out.");
        }
        return node.isList() ? node.list() : List.of(node);
    }

    /** Empty for the room's. */
    static Optional<Double> temperatureC(YamlNode node, Limits limits, boolean charges) {
        if (node.text().equalsIgnoreCase("room")) {
            return Optional.empty();
        }
        double valueC = node.quantity(Dimension.TEMPERATURE).value();
        double minC = charges ? limits.minChargeTemperatureC() : limits.minTemperatureC();
        double maxC = charges ? limits.maxChargeTemperatureC() : limits.maxTemperatureC();
        if (valueC <= minC || valueC >= maxC) {
            throw node.problem("The cell may " + (charges ? "be charged" : "be kept") + " between "
                    + Dimension.TEMPERATURE.format(minC) + " and " + Dimension.TEMPERATURE.format(maxC) + ", and "
                    + Dimension.TEMPERATURE.format(valueC) + " is not inside that. Choose another temperature.");
        }
        return Optional.of(valueC);
    }

    private void add(YamlNode entry) {
        entry.allowOnly(Stream.of(List.of("name", "temperature"), CYCLE_KEYS, OWN_KEYS, STORAGE_KEYS)
                .flatMap(List::stream)
                .toList());
        entry.map().keySet().forEach(entry::required);
        List<String> kinds = Stream.of(CYCLE_KEYS, OWN_KEYS, STORAGE_KEYS)
                .flatMap(keys -> keys.stream().filter(entry.map()::containsKey).limit(1))
                .toList();
        if (kinds.size() > 1) {
            throw entry.problem("'" + kinds.get(0) + "' and '" + kinds.get(1)
                    + "' are different kinds of stress. Make 'matrix' a list, with an entry for each.");
        }
        double count = entry.map().entrySet().stream()
                .filter(key -> !OWN_KEYS.contains(key.getKey()))
                .mapToDouble(key -> each(key.getValue()).size())
                .reduce(1, (a, b) -> a * b);
        if (count + conditions.size() > MAX_CONDITIONS) {
            throw entry.problem("A campaign has at most " + MAX_CONDITIONS + " conditions. Split this one.");
        }
        boolean stores = STORAGE_KEYS.stream().anyMatch(entry.map()::containsKey);
        List<Optional<Double>> temperaturesC =
                values(entry, "temperature", node -> temperatureC(node, limits, !stores), Optional.empty());
        for (Family family : stores ? storage(entry) : Procedures.hasOwnSteps(entry) ? own(entry) : cycling(entry)) {
            for (Optional<Double> temperatureC : temperaturesC) {
                Condition condition = new Condition(
                        conditions.size() + 1,
                        entry.optional("temperature").orElse(entry).line(),
                        family.name(),
                        temperatureC.orElse(null),
                        family.preparation(),
                        family.stress());
                requireNew(condition, entry);
                conditions.add(condition);
            }
        }
    }

    private void requireNew(Condition condition, YamlNode entry) {
        for (Condition other : conditions) {
            if (other.name().equals(condition.name())) {
                throw entry.problem("The condition '" + condition.name()
                        + "' appears twice. For more cells in each condition, raise 'replicates'.");
            }
            if (other.family().equals(condition.family())
                    && (other.cycles() != condition.cycles() || (other.cycles() && !sameStress(other, condition)))) {
                throw entry.problem(
                        "Another stress is also called '" + condition.family() + "'. Give this one a 'name'.");
            }
        }
    }

    private static boolean sameStress(Condition one, Condition other) {
        return requireNonNull(one.stress())
                .source()
                .equals(requireNonNull(other.stress()).source());
    }

    private List<Family> storage(YamlNode entry) {
        boolean stays = entry.optional("keep_on_channel").map(YamlNode::bool).orElse(false);
        return each(entry.required("storage_soc")).stream()
                .map(node -> {
                    double soc = share(node);
                    String name = named(entry, "storage at " + Dimension.SHARE.format(soc) + " SoC");
                    return new Family(
                            name,
                            procedures.preparation(name, soc, node.line()),
                            stays ? procedures.rest(name, node.line()) : null);
                })
                .toList();
    }

    private List<Family> own(YamlNode entry) {
        String name = entry.optional("name")
                .or(() -> entry.optional("regime"))
                .map(CampaignReader::oneLine)
                .orElse("own cycle");
        return List.of(new Family(name, null, procedures.ownCycling(name, entry)));
    }

    private List<Family> cycling(YamlNode entry) {
        List<Family> families = new ArrayList<>();
        List<Double> restsS = values(entry, "rest", MatrixReader::restS, USUAL_REST_S);
        for (Quantity charge : values(entry, "charge_rate", MatrixReader::rate, standard(type.chargeCurrentA()))) {
            for (Quantity discharge :
                    values(entry, "discharge_rate", MatrixReader::rate, standard(type.dischargeCurrentA()))) {
                for (Window window : windows(entry)) {
                    for (double restS : restsS) {
                        String name = named(
                                entry,
                                "+" + brief(charge) + " −" + brief(discharge) + ", "
                                        + Numbers.format(100 * window.low())
                                        + "–" + Dimension.SHARE.format(window.high()) + " SoC"
                                        + (restS == USUAL_REST_S ? "" : ", rests of " + Dimension.TIME.format(restS)));
                        Procedures.Cycle cycle =
                                new Procedures.Cycle(charge, discharge, window.low(), window.high(), restS);
                        families.add(new Family(name, null, procedures.cycling(name, cycle, entry.line())));
                    }
                }
            }
        }
        return families;
    }

    private static List<Window> windows(YamlNode entry) {
        if (entry.map().containsKey("depth_of_discharge")) {
            if (entry.map().containsKey("soc_window")) {
                throw entry.problem("A 'soc_window' already sets the depth of discharge. Give one of the two.");
            }
            return each(entry.required("depth_of_discharge")).stream()
                    .map(node -> window(node, 1 - share(node), 1))
                    .toList();
        }
        return values(entry, "soc_window", MatrixReader::window, new Window(0, 1));
    }

    private static Window window(YamlNode node) {
        Matcher ends = WINDOW.matcher(node.text());
        if (!ends.matches()) {
            throw node.problem("'" + node.text() + "' is not a window of SoC. Write it like 20-80 %.");
        }
        return window(
                node,
                share(node.replaceTexts(unused -> ends.group(1) + " %")),
                share(node.replaceTexts(unused -> ends.group(2))));
    }

    private static Window window(YamlNode node, double low, double high) {
        if (high - low < 0.0099) {
            throw node.problem(
                    "A cycle must span at least 1 % SoC, from low to high. To store cells, give 'storage_soc'.");
        }
        return new Window(low, high);
    }

    private static double share(YamlNode node) {
        double share = node.quantity(Dimension.SHARE).value();
        if (share < 0 || share > 1) {
            throw node.problem("'" + node.text() + "' must be from 0 % to 100 %.");
        }
        return share;
    }

    private static Quantity rate(YamlNode node) {
        Quantity rate = node.quantity(Dimension.C_RATE, Dimension.CURRENT);
        if (rate.value() <= 0) {
            throw node.problem("Write a rate above zero and without a sign, like 0.5C.");
        }
        return rate;
    }

    private static double restS(YamlNode node) {
        double restS = node.quantity(Dimension.TIME).value();
        if (restS < 0) {
            throw node.problem("A rest cannot be negative. For none, write 0 s.");
        }
        return restS;
    }

    private Quantity standard(double currentA) {
        return new Quantity(currentA / type.capacityAh(), Dimension.C_RATE);
    }

    private static String brief(Quantity rate) {
        return rate.dimension().format(Math.round(rate.value() * 1e4) / 1e4);
    }

    private static String named(YamlNode entry, String stress) {
        return entry.optional("name")
                        .map(node -> CampaignReader.oneLine(node) + ": ")
                        .orElse("")
                + stress;
    }

    private static <T> List<T> values(YamlNode entry, String key, Function<YamlNode, T> reader, T otherwise) {
        return entry.optional(key)
                .map(node -> each(node).stream().map(reader).toList())
                .orElse(List.of(otherwise));
    }
}
