package cellfarm.orchestrator.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.input.Problems;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.lot.LotAnalyses.Serial;
import cellfarm.orchestrator.lot.specification.Criterion;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.lot.specification.SpecificationReader;
import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.LotWriter;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.RackTables;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;

/** Makes a lot, or refuses it whole. */
public final class Intake {
    public static final int MOST_CELLS = 5000;
    private static final int LONGEST = 64;
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][^\\p{C}/\\\\]{0," + (LONGEST - 1) + "}(?<! )");

    /**
     * What the user asks for.
     *
     * @param prefix goes before each serial number in the cell's id
     * @param knownCells whether cells that the farm already has under those ids are these same cells
     */
    public record Order(
            String name,
            String specificationFile,
            String specification,
            LotAnalyses.Serials serials,
            String prefix,
            boolean knownCells) {}

    private final Farm farm;

    public Intake(Farm farm) {
        this.farm = farm;
    }

    /** Returns the lot's id. */
    public long create(Order order) {
        if (!NAME.matcher(order.name()).matches()
                || !(order.prefix().isEmpty() || NAME.matcher(order.prefix()).matches())) {
            throw new BadInputException("a lot's name, like a prefix, starts with a letter or digit, has at most "
                    + LONGEST + " characters, and has no slash, control character or space at its end");
        }
        Specification specification = SpecificationReader.read(
                order.specificationFile(), order.specification(), new Cells(farm.database())::findType);
        List<StoredLot.Member> members = members(order, specification);
        StoredLot.Definition definition = new StoredLot.Definition(
                order.name(),
                specification.name(),
                order.specification(),
                specification.cellType(),
                procedures(order, specification),
                members,
                farm.clock().now());
        return RackTables.decide(farm.database(), sql -> {
            if (LotReader.idOf(sql, order.name()).isPresent()) {
                throw new BadInputException(
                        "there is a lot '" + order.name() + "' already; give this one another name");
            }
            register(sql, order, definition);
            return LotWriter.create(sql, definition);
        });
    }

    private static List<StoredLot.Member> members(Order order, Specification specification) {
        List<Serial> serials = order.serials().serials();
        int fewest = specification.needsLot() ? Spread.FEWEST : 1;
        if (serials.size() < fewest || serials.size() > MOST_CELLS) {
            throw new BadInputException(
                    order.serials().source(),
                    0,
                    "it has " + serials.size() + " serial numbers, and a lot needs " + fewest + " to " + MOST_CELLS
                            + (fewest > 1 ? " where cells are set against the lot" : ""));
        }
        Problems problems = new Problems(order.serials().source());
        Map<String, Serial> seen = new HashMap<>();
        List<StoredLot.Member> members = new ArrayList<>();
        for (Serial serial : serials) {
            String id = serial.text().replaceAll("[/\\\\]", "-");
            Serial earlier = seen.putIfAbsent(id.toLowerCase(Locale.ROOT), serial);
            if (!NAME.matcher(id).matches()) {
                problems.add(
                        serial.line(),
                        quote(serial)
                                + " cannot be a serial number, which starts with a letter or digit and has at most "
                                + LONGEST + " characters, all printable");
            } else if (earlier != null) {
                problems.add(
                        serial.line(),
                        quote(serial) + " is a duplicate of " + quote(earlier) + " on line " + earlier.line()
                                + "; remove or correct one");
            }
            members.add(new StoredLot.Member(members.size() + 1, serial.text(), order.prefix() + id));
        }
        problems.throwIfAny();
        return members;
    }

    private StoredLot.Procedures procedures(Order order, Specification specification) {
        CellType type = specification.cellType();
        Criterion voltage = specification.criterion(Measure.VOLTAGE_V);
        double soc = type.ocv()
                .socAt((voltage.absolute(false).orElseThrow()
                                + voltage.absolute(true).orElseThrow())
                        / 2);
        Map<Stage, StoredLot.Procedure> stages = new EnumMap<>(Stage.class);
        for (Stage stage : specification.steps().keySet()) {
            RegimeSource source = specification.regime(stage);
            Forecast forecast = farm.analyses().check(source, type, null, soc);
            if (!forecast.valid()) {
                throw new BadInputException(
                        order.specificationFile(),
                        forecast.problems().stream()
                                .map(problem -> new Problem(
                                        0,
                                        "The " + Json.nameOf(stage) + " stage fails its dry run. " + problem.message()))
                                .toList());
            }
            Regime regime = RegimeReader.read(source, type);
            stages.put(
                    stage,
                    new StoredLot.Procedure(regime.name(), source, Demands.of(regime, type), forecast.durationS()));
        }
        return new StoredLot.Procedures(stages);
    }

    /** Two makers may use the same numbers, and two cells must never share a history unasked. */
    private static void register(Handle sql, Order order, StoredLot.Definition lot) {
        List<String> ids = lot.members().stream().map(StoredLot.Member::cell).toList();
        Map<String, String> known = LotReader.knownCells(sql, ids);
        List<String> taken = ids.stream()
                .filter(id -> known.containsKey(id)
                        && !(order.knownCells() && known.get(id).isEmpty()))
                .toList();
        if (!taken.isEmpty()) {
            String openLot = requireNonNull(known.get(taken.get(0)));
            throw new BadInputException("the farm already has "
                    + String.join(", ", taken.subList(0, Math.min(5, taken.size())))
                    + (taken.size() > 5 ? " and " + (taken.size() - 5) + " more" : "")
                    + ". If yours are other cells, give them a --prefix. If they are the same, "
                    + (openLot.isEmpty() ? "add --known-cells" : "first close their lot, " + openLot));
        }
        known.keySet().forEach(id -> Cells.register(sql, id, lot.cellType().name()));
        LotWriter.register(sql, ids, lot.cellType().name());
    }

    private static String quote(Serial serial) {
        String text = serial.text().replaceAll("\\p{C}", "?");
        return "'" + (text.length() > LONGEST ? text.substring(0, LONGEST) + "…" : text) + "'";
    }
}
