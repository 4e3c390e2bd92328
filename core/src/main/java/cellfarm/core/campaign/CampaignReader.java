package cellfarm.core.campaign;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.cell.Limits;
import cellfarm.core.cell.LimitsReader;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a campaign file, and refuses it with every problem and its line. */
public final class CampaignReader {
    /** Those that a reference test is searched for, best first. The last is the real part of a spectrum. */
    public static final List<String> RESISTANCES =
            List.of("resistance_10s_ohm", "dc_resistance_ohm", "resistance_end_ohm", "resistance_1khz_ohm");

    private static final int VERSION = 1;
    private static final int MAX_NAME_CHARACTERS = 80;
    private static final double USUAL_SETTLE_S = 3 * 3600;
    private static final double ROOM_C = 25;
    private static final double USUAL_END_OF_LIFE_PCT = 80;
    private static final Pattern CYCLES = Pattern.compile("(?i)(\\S+) cycles?");
    private static final Pattern KELVINS = Pattern.compile("(\\S+?) ?(K|°C)");
    private static final Pattern INDICATOR = Pattern.compile("[a-z0-9_]{1,60}_ohm");

    private record Interval(
            @Nullable Integer cycles, @Nullable Double timeS) {}

    private final YamlNode root;
    private final Function<String, Optional<String>> files;
    private final Problems problems;

    private CampaignReader(String fileName, String text, Function<String, Optional<String>> files) {
        this.root = YamlNode.parse(fileName, text);
        this.files = files;
        this.problems = new Problems(fileName);
        if (!root.isMap()) {
            throw root.problem("A campaign has 'name:', 'cell_type:', 'cells:', 'matrix:', 'reference_test:' and"
                    + " 'retire:'. 'cellfarm campaign example calendar' prints one.");
        }
    }

    /** The function finds a cell type by its name. */
    public static Campaign read(CampaignSource source, Function<String, Optional<CellType>> types) {
        return new CampaignReader(
                        source.fileName(),
                        source.text(),
                        name -> Optional.ofNullable(source.files().get(name)))
                .read(types);
    }

    /**
     * The source with the text of every file that it refers to, or its problems.
     *
     * @param files gives a file's text by its name from the campaign's folder; empty if there is none
     */
    public static CampaignSource gather(
            String fileName,
            String text,
            Function<String, Optional<String>> files,
            Function<String, Optional<CellType>> types) {
        Map<String, String> found = new HashMap<>();
        new CampaignReader(fileName, text, name -> {
                    files.apply(name).ifPresent(content -> found.put(name, content));
                    return Optional.ofNullable(found.get(name));
                })
                .read(types);
        return new CampaignSource(fileName, text, found);
    }

    static String oneLine(YamlNode node) {
        String name = node.text();
        if (name.length() > MAX_NAME_CHARACTERS || name.chars().anyMatch(Character::isISOControl)) {
            throw node.problem("A name is one line of at most " + MAX_NAME_CHARACTERS + " characters.");
        }
        return name;
    }

    private Campaign read(Function<String, Optional<CellType>> types) {
        root.optional("version").ifPresent(CampaignReader::requireKnownVersion);
        problems.check(() -> root.allowOnly(
                "version",
                "name",
                "description",
                "cell_type",
                "cells",
                "replicates",
                "matrix",
                "reference_test",
                "retire",
                "use",
                "channels",
                "chambers",
                "limits",
                "log"));
        String name = problems.attempt(() -> oneLine(root.required("name"))).orElse("campaign");
        String description = problems.attempt(
                        () -> root.optional("description").map(YamlNode::text).orElse(""))
                .orElse("");
        Optional<List<String>> cells = problems.attempt(() -> NameList.read(root.required("cells")));
        Optional<Campaign.Retirement> retire = problems.attempt(() -> retirement(root.required("retire")));
        Optional<Campaign.Use> use = problems.attempt(() -> use(retire.map(Campaign.Retirement::sohPct)));
        List<String> channels = names("channels");
        List<String> chambers = names("chambers");
        Optional<CellType> found = problems.attempt(() -> cellType(root.required("cell_type"), types));
        if (found.isEmpty()) {
            problems.throwIfAny();
        }
        CellType type = found.orElseThrow();
        Limits limits = root.optional("limits")
                .flatMap(node -> problems.attempt(() -> LimitsReader.tighten(node, type, problems)))
                .orElse(type.limits());
        Procedures procedures = new Procedures(root, name, type, files);
        List<Condition> conditions = problems.attempt(
                        () -> new MatrixReader(type, limits, procedures, problems).read(root.required("matrix")))
                .orElse(List.of());
        Optional<Campaign.Reference> reference =
                problems.attempt(() -> reference(root.required("reference_test"), limits, procedures, conditions));
        problems.throwIfAny();
        problems.check(
                () -> requireCellsFor(conditions.size(), cells.orElseThrow().size()));
        problems.check(() -> requireEndsForStorage(conditions, reference.orElseThrow(), retire.orElseThrow()));
        problems.throwIfAny();
        return new Campaign(
                name,
                description,
                type,
                cells.orElseThrow(),
                conditions,
                reference.orElseThrow(),
                retire.orElseThrow(),
                use.orElseThrow(),
                channels,
                chambers);
    }

    private static void requireKnownVersion(YamlNode node) {
        if (node.integer(1, Integer.MAX_VALUE) != VERSION) {
            throw node.problem("This program reads campaigns of version " + VERSION + ". Upgrade it.");
        }
    }

    private List<String> names(String key) {
        return root.optional(key)
                .flatMap(node -> problems.attempt(() -> NameList.read(node)))
                .orElse(List.of());
    }

    private CellType cellType(YamlNode node, Function<String, Optional<CellType>> types) {
        String name = node.text();
        if (!name.matches("(?is).*([/\\\\].*|\\.(ya?ml|json|txt))")) {
            return types.apply(name)
                    .orElseThrow(() -> node.problem("There is no cell type '" + name + "'."
                            + Suggestions.didYouMeanOrList(name, CellTypes.builtInNames()) + " Or name its file."));
        }
        try {
            return CellTypes.parse(
                    name,
                    files.apply(name)
                            .orElseThrow(() ->
                                    new BadInputException("There is no file " + name + " beside the campaign's.")));
        } catch (BadInputException e) {
            throw node.problem(String.valueOf(e.getMessage()));
        }
    }

    private Campaign.Reference reference(
            YamlNode node, Limits limits, Procedures procedures, List<Condition> conditions) {
        node.allowOnly("every", "temperature", "settle", "resistance", "regime", "with", "steps");
        Interval every =
                problems.attempt(() -> interval(node.required("every"))).orElse(new Interval(null, null));
        boolean anyChamber = conditions.stream().anyMatch(condition -> condition.temperatureC() != null);
        Optional<YamlNode> written = node.optional("temperature");
        Optional<Double> temperatureC = written.isPresent()
                ? MatrixReader.temperatureC(written.get(), limits, true)
                : Optional.of(ROOM_C).filter(unused -> anyChamber);
        if (written.isPresent()
                && temperatureC.isEmpty()
                && conditions.stream()
                        .anyMatch(condition -> condition.keepsChannel() && condition.temperatureC() != null)) {
            throw written.get()
                    .problem(
                            "Cells that stay on a channel in a chamber are tested there. Give a temperature, like 25 °C.");
        }
        Optional<YamlNode> resistance = node.optional("resistance");
        if (resistance.isPresent()
                && !INDICATOR.matcher(resistance.get().text()).matches()) {
            throw resistance
                    .get()
                    .problem("Name an indicator in ohms, such as " + String.join(", ", RESISTANCES) + ".");
        }
        return new Campaign.Reference(
                procedures.reference(
                        node, node.optional("settle").map(CampaignReader::timeS).orElse(USUAL_SETTLE_S)),
                temperatureC.orElse(null),
                every.cycles(),
                every.timeS(),
                resistance.map(YamlNode::text).orElse(null));
    }

    private static Interval interval(YamlNode node) {
        Integer cycles = null;
        Double timeS = null;
        for (String part : node.text().split("(?i) or ", -1)) {
            Matcher counted = CYCLES.matcher(part.strip());
            if (counted.matches() ? cycles != null : timeS != null) {
                throw node.problem("Give a number of cycles, a time, or one of each: 50 cycles or 28 days.");
            }
            if (counted.matches()) {
                cycles = node.replaceTexts(unused -> counted.group(1)).integer(1, Bout.MOST_CYCLES);
            } else if (part.strip().matches("\\d+")) {
                throw node.problem("Is that " + part.strip() + " cycles or " + part.strip() + " days? Write which.");
            } else {
                timeS = timeS(node.replaceTexts(unused -> part.strip()));
            }
        }
        return new Interval(cycles, timeS);
    }

    private static Campaign.Retirement retirement(YamlNode node) {
        node.allowOnly("soh", "resistance", "cycles", "time");
        node.map().keySet().forEach(node::required);
        if (node.map().isEmpty()) {
            throw node.problem("Say when a cell is retired: by 'soh', 'resistance', 'cycles' or 'time'.");
        }
        return new Campaign.Retirement(
                node.optional("soh").map(CampaignReader::healthPct).orElse(null),
                node.optional("resistance").map(CampaignReader::resistancePct).orElse(null),
                node.optional("cycles")
                        .map(cycles -> cycles.integer(1, Bout.MOST_CYCLES))
                        .orElse(null),
                node.optional("time").map(CampaignReader::timeS).orElse(null));
    }

    private Campaign.Use use(Optional<Double> retiredAtPct) {
        Optional<YamlNode> use =
                root.optional("use").map(node -> node.allowOnly("temperature", "end_of_life", "doubling"));
        return new Campaign.Use(
                use.flatMap(node -> node.optional("temperature"))
                        .map(CampaignReader::useTemperatureC)
                        .orElse(ROOM_C),
                use.flatMap(node -> node.optional("end_of_life"))
                        .map(CampaignReader::healthPct)
                        .or(() -> retiredAtPct)
                        .orElse(USUAL_END_OF_LIFE_PCT),
                use.flatMap(node -> node.optional("doubling"))
                        .map(CampaignReader::doublingK)
                        .orElse(null));
    }

    private void requireCellsFor(int conditions, int cells) {
        Optional<Integer> replicates = root.optional("replicates").map(node -> node.integer(1, NameList.MAX_NAMES));
        int each = replicates.orElse((cells + conditions - 1) / conditions);
        if (each * conditions != cells) {
            throw root.required("cells")
                    .problem(conditions + " conditions with " + each + " cells each take " + each * conditions
                            + " cells, and the list has " + cells + ".");
        }
    }

    private void requireEndsForStorage(
            List<Condition> conditions, Campaign.Reference reference, Campaign.Retirement retire) {
        if (conditions.stream().allMatch(Condition::cycles)) {
            return;
        }
        if (reference.everyS() == null) {
            throw root.required("reference_test")
                    .required("every")
                    .problem("Stored cells do no cycles. Give a time too, as in '" + reference.everyCycles()
                            + " cycles or 28 days'.");
        }
        if (retire.sohPct() == null && retire.resistancePct() == null && retire.timeS() == null) {
            throw root.required("retire")
                    .problem("Stored cells do no cycles, so they would never retire. Add 'soh' or 'time'.");
        }
    }

    private static double healthPct(YamlNode node) {
        double share = node.quantity(Dimension.SHARE).value();
        if (share <= 0 || share >= 1) {
            throw node.problem("Give the capacity that is left, between 0 % and 100 %, like 80 %.");
        }
        return pct(share);
    }

    private static double resistancePct(YamlNode node) {
        double share = node.quantity(Dimension.SHARE).value();
        if (share <= 1) {
            throw node.problem(
                    "Resistance starts at 100 %. To retire a cell whose resistance has doubled, write 200 %.");
        }
        return pct(share);
    }

    private static double pct(double share) {
        return Math.round(share * 1e8) / 1e6;
    }

    private static double timeS(YamlNode node) {
        double timeS = node.quantity(Dimension.TIME).value();
        if (timeS < 60 || timeS > Bout.LONGEST_S) {
            throw node.problem("'" + node.text() + "' must be from 1 minute to 3650 days.");
        }
        return timeS;
    }

    private static double useTemperatureC(YamlNode node) {
        double valueC = node.quantity(Dimension.TEMPERATURE).value();
        if (valueC < -60 || valueC > 150) {
            throw node.problem("The use temperature must be from -60 °C to 150 °C.");
        }
        return valueC;
    }

    private static double doublingK(YamlNode node) {
        Matcher kelvins = KELVINS.matcher(node.text());
        double valueK = kelvins.matches()
                ? node.replaceTexts(unused -> kelvins.group(1)).number()
                : 0;
        if (valueK < 1 || valueK > 100) {
            throw node.problem("Give the warming that doubles the rate of ageing, from 1 K to 100 K.");
        }
        return valueK;
    }
}
