package cellfarm.orchestrator.lot.specification;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a specification, and refuses it with all of its problems. */
public final class SpecificationReader {
    private static final int FORMAT = 1;
    private static final int LONGEST_NAME = 200;
    /** The least that an instrument measures well, if the cell is large enough for it. */
    private static final double PROBE_A = 0.05;

    private final YamlNode file;
    private final CellType cell;
    private final Problems problems;
    private final Map<Measure, Criterion> criteria = new EnumMap<>(Measure.class);
    private final Map<Stage, List<String>> steps = new EnumMap<>(Stage.class);
    private final List<String> pulse = new ArrayList<>();
    private String excitation;
    private Duration shelfTime = Duration.ZERO;

    private SpecificationReader(YamlNode file, CellType cell, Problems problems) {
        this.file = file;
        this.cell = cell;
        this.problems = problems;
        excitation = "Measure 1 kHz resistance at " + amperes(usualSineA());
    }

    /** {@code types} finds a cell type by its name. */
    public static Specification read(String fileName, String text, Function<String, Optional<CellType>> types) {
        YamlNode file = YamlNode.parse(fileName, text);
        file.optional("format")
                .filter(format -> format.integer(1, 1000) > FORMAT)
                .ifPresent(format -> {
                    throw format.problem("This specification is for a newer cellfarm; upgrade this program.");
                });
        YamlNode typeName = file.required("cell_type");
        CellType cell = types.apply(typeName.text())
                .orElseThrow(() -> typeName.problem("The farm has no cell type '" + typeName.text() + "'."
                        + Suggestions.didYouMean(typeName.text(), CellTypes.builtInNames())
                        + " Give the file of one of your own with --cell-type."));
        return new SpecificationReader(file, cell, new Problems(fileName)).read();
    }

    private Specification read() {
        problems.check(() -> file.allowOnly(
                "format",
                "name",
                "cell_type",
                "voltage",
                "ac_resistance",
                "dc_resistance",
                "spectrum",
                "self_discharge",
                "capacity",
                "pack"));
        Optional<String> name = problems.attempt(this::name);
        problems.check(() -> file.required("voltage"));
        section("voltage", Measure.VOLTAGE_V, section -> "at rest, on arrival");
        section("ac_resistance", Measure.AC_RESISTANCE_OHM, section -> "the real part at 1 kHz");
        section("dc_resistance", Measure.DC_RESISTANCE_OHM, this::pulse, "current", "time");
        section("spectrum", Measure.SPECTRUM_SHAPE, this::spectrum, "to", "points_per_decade", "current");
        section("self_discharge", Measure.SELF_DISCHARGE_V_PER_DAY, this::selfDischarge, "after");
        section("capacity", Measure.CAPACITY_AH, this::capacity, "current", "charge_current", "leave_at");
        Optional<PackLayout> pack = file.optional("pack").flatMap(this::pack);
        problems.throwIfAny();
        requireWindow();
        // A second holds whole periods of either mains frequency.
        steps.put(Stage.VOLTAGE, List.of("Rest for 1 s (0.001 second period)"));
        if (criteria.keySet().stream()
                .anyMatch(measure -> measure != Measure.VOLTAGE_V && measure != Measure.SELF_DISCHARGE_V_PER_DAY)) {
            double probeA = Math.max(cell.capacityAh() / 200, Math.min(PROBE_A, usualSineA()));
            steps.put(Stage.PROBE, List.of("Measure 1 kHz resistance at " + amperes(probeA)));
            steps.put(
                    Stage.SCREEN,
                    Stream.concat(Stream.of(excitation), pulse.stream()).toList());
        }
        return new Specification(name.orElseThrow(), cell, criteria, steps, shelfTime, pack.orElse(null));
    }

    private String name() {
        YamlNode name = file.required("name");
        if (name.text().length() > LONGEST_NAME) {
            throw name.problem("The name may have " + LONGEST_NAME + " characters at most.");
        }
        return name.text();
    }

    private Optional<PackLayout> pack(YamlNode node) {
        try {
            PackLayout layout = PackLayout.parse(node.text());
            if (Stream.of("capacity", "dc_resistance", "ac_resistance").noneMatch(file.map()::containsKey)) {
                problems.add(node.line(), "Packs are matched by capacity or resistance, so ask for one of them.");
            }
            return Optional.of(layout);
        } catch (BadInputException e) {
            problems.add(node.line(), e.problems().get(0).message());
            return Optional.empty();
        }
    }

    /** A heading with nothing under it is refused, since leaving out its test would pass cells unmeasured. */
    private void section(String key, Measure measure, Function<YamlNode, String> method, String... settings) {
        YamlNode section = file.map().get(key);
        if (section != null) {
            problems.check(() -> {
                section.allowOnly(Stream.concat(Stream.of("min", "max", "marginal"), Stream.of(settings))
                        .toList());
                String how = problems.attempt(() -> method.apply(section)).orElse("");
                criteria.put(measure, new BoundReader(measure, cell, problems).read(section, how));
            });
        }
    }

    private void requireWindow() {
        Criterion voltage = requireNonNull(criteria.get(Measure.VOLTAGE_V));
        double lowV = voltage.absolute(false).orElse(Double.NaN);
        double highV = voltage.absolute(true).orElse(Double.NaN);
        if (!(lowV >= cell.cutoffVoltageV() && highV <= cell.limits().maxVoltageV())) {
            throw file.required("voltage")
                    .problem("The voltage needs a min and a max in volts, from "
                            + Dimension.VOLTAGE.format(cell.cutoffVoltageV()) + " to "
                            + Dimension.VOLTAGE.format(cell.limits().maxVoltageV())
                            + ". They keep current from a dead cell or one of another type.");
        }
    }

    private String pulse(YamlNode section) {
        double currentA = current(
                section, "current", cell.dischargeCurrentA(), cell.limits().maxDischargeCurrentA());
        double timeS = within(section, "time", Dimension.TIME, 10, 1, 60);
        double backA = Math.min(currentA, cell.chargeCurrentA());
        pulse.add("Rest for 1 s (0.1 second period)");
        pulse.add("Discharge at " + amperes(currentA) + " for " + seconds(timeS) + " or until "
                + volts(cell.cutoffVoltageV()) + " (0.1 second period)");
        // Putting the charge back keeps the pulse out of the self-discharge.
        if (file.map().containsKey("self_discharge")) {
            pulse.add("Charge at " + amperes(backA) + " for " + seconds(timeS * currentA / backA) + " or until "
                    + volts(cell.chargeVoltageV()));
        }
        return "a discharge of " + amperes(currentA) + " for " + seconds(timeS);
    }

    private String spectrum(YamlNode section) {
        double lowestHz = within(section, "to", Dimension.FREQUENCY, 1, 0.01, 30);
        int density = section.optional("points_per_decade")
                .map(node -> node.integer(2, 10))
                .orElse(2);
        double sineA = current(
                section,
                "current",
                usualSineA(),
                Math.min(cell.limits().maxChargeCurrentA(), cell.limits().maxDischargeCurrentA()));
        String band = "from 1 kHz to " + Dimension.FREQUENCY.format(lowestHz);
        excitation = "Sweep " + band + " at " + amperes(sineA) + " with " + density + " points per decade";
        return "the distance from the lot's median spectrum, " + band;
    }

    private String selfDischarge(YamlNode section) {
        section.required("after");
        double timeS = within(section, "after", Dimension.TIME, 0, 60, 365 * 86_400);
        shelfTime = Duration.ofSeconds(Math.round(timeS));
        return "two voltages at least "
                + (timeS >= 86_400 ? Numbers.format(Math.rint(timeS / 864) / 100) + " days" : seconds(timeS))
                + " apart";
    }

    private String capacity(YamlNode section) {
        double outA = current(
                section, "current", cell.dischargeCurrentA(), cell.limits().maxDischargeCurrentA());
        String charge = "Charge at "
                + amperes(current(
                        section,
                        "charge_current",
                        cell.chargeCurrentA(),
                        cell.limits().maxChargeCurrentA())) + " until ";
        double leaveAt = within(section, "leave_at", Dimension.SHARE, 0.3, 0.05, 0.9);
        String fullV = volts(cell.chargeVoltageV());
        steps.put(
                Stage.CAPACITY,
                List.of(
                        charge + fullV,
                        "Hold at " + fullV + " until " + amperes(cell.chargeEndCurrentA()),
                        "Rest for 10 minutes",
                        "Discharge at " + amperes(outA) + " until " + volts(cell.cutoffVoltageV()),
                        charge + Dimension.SHARE.format(leaveAt) + " of capacity or until " + fullV));
        return "a discharge from full at " + amperes(outA);
    }

    private double usualSineA() {
        return Math.min(
                cell.capacityAh() / 10,
                Math.min(cell.limits().maxChargeCurrentA(), cell.limits().maxDischargeCurrentA()));
    }

    private double current(YamlNode section, String key, double usualA, double mostA) {
        return section.optional(key)
                .map(node -> {
                    Quantity given = node.quantity(Dimension.CURRENT, Dimension.C_RATE);
                    double currentA = given.value() * (given.dimension() == Dimension.C_RATE ? cell.capacityAh() : 1);
                    double leastA = cell.capacityAh() / 40;
                    if (currentA < leastA || currentA > mostA * (1 + 1e-9)) {
                        throw node.problem("For " + cell.name() + ", '" + key + "' must be from " + amperes(leastA)
                                + " to " + amperes(mostA) + ".");
                    }
                    return currentA;
                })
                .orElse(usualA);
    }

    private static double within(
            YamlNode section, String key, Dimension dimension, double usual, double least, double most) {
        double value = section.optional(key)
                .map(node -> node.quantity(dimension).value())
                .orElse(usual);
        if (value < least || value > most) {
            throw section.required(key)
                    .problem("'" + key + "' must be from " + dimension.format(least) + " to " + dimension.format(most)
                            + ".");
        }
        return value;
    }

    private static String amperes(double currentA) {
        return Dimension.CURRENT.format(currentA);
    }

    private static String volts(double voltageV) {
        return Dimension.VOLTAGE.format(voltageV);
    }

    private static String seconds(double timeS) {
        return Dimension.TIME.format(Math.rint(timeS * 1000) / 1000);
    }
}
