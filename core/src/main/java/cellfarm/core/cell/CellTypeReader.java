package cellfarm.core.cell;

import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads one cell type file: first every figure, then whether they agree. */
final class CellTypeReader {
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} ._+-]{0,63}");

    private final YamlNode root;
    private final Problems problems;

    CellTypeReader(String fileName, YamlNode root) {
        this.root = root;
        this.problems = new Problems(fileName);
    }

    CellType read() {
        problems.check(() -> root.allowOnly(
                "name",
                "description",
                "chemistry",
                "capacity",
                "nominal_voltage",
                "charge_voltage",
                "cutoff_voltage",
                "charge_current",
                "charge_end_current",
                "discharge_current",
                "resistance",
                "limits",
                "ocv"));
        Optional<String> name = problems.attempt(this::name);
        Optional<Chemistry> chemistry = problems.attempt(this::chemistry);
        double capacityAh = figure("capacity", Dimension.CHARGE, 0);
        double nominalV = figure("nominal_voltage", Dimension.VOLTAGE, capacityAh);
        double chargeV = figure("charge_voltage", Dimension.VOLTAGE, capacityAh);
        double cutoffV = figure("cutoff_voltage", Dimension.VOLTAGE, capacityAh);
        double chargeA = figure("charge_current", Dimension.CURRENT, capacityAh);
        double endA = figure("charge_end_current", Dimension.CURRENT, capacityAh);
        double dischargeA = figure("discharge_current", Dimension.CURRENT, capacityAh);
        double resistanceOhm = figure("resistance", Dimension.RESISTANCE, capacityAh);
        Optional<OcvCurve> ocv = problems.attempt(() -> ocv(root.required("ocv")));
        Optional<Limits> limits =
                problems.attempt(() -> LimitsReader.read(root.required("limits"), capacityAh, problems));
        problems.throwIfAny();
        CellType cell = new CellType(
                name.orElseThrow(),
                chemistry.orElseThrow(),
                capacityAh,
                nominalV,
                chargeV,
                cutoffV,
                chargeA,
                endA,
                dischargeA,
                resistanceOhm,
                ocv.orElseThrow(),
                limits.orElseThrow());
        checkAgreement(cell);
        problems.throwIfAny();
        return cell;
    }

    private String name() {
        YamlNode name = root.required("name");
        if (!NAME.matcher(name.text()).matches()) {
            throw name.problem(
                    "A name has up to 64 letters, digits, spaces and . _ + -, and starts with a letter or digit.");
        }
        return name.text();
    }

    private Chemistry chemistry() {
        List<String> names = Stream.of(Chemistry.values())
                .map(chemistry -> chemistry.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        String chosen = root.required("chemistry").oneOf(names);
        return Chemistry.valueOf(chosen.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private double figure(String key, Dimension dimension, double capacityAh) {
        return problems.attempt(() -> Figures.read(root.required(key), dimension, capacityAh))
                .orElse(Double.NaN);
    }

    private static OcvCurve ocv(YamlNode table) {
        TreeMap<Double, YamlNode> points = new TreeMap<>();
        table.map().forEach((soc, voltage) -> {
            if (points.put(share(soc, voltage), voltage) != null) {
                throw voltage.problem("The ocv table has " + soc + " twice. Keep one.");
            }
        });
        if (points.size() < 2 || points.firstKey() != 0 || points.lastKey() != 1) {
            throw table.problem("The ocv table must run from 0 % to 100 %, in lines like '50 %: 3.7 V'.");
        }
        List<Double> voltagesV = new ArrayList<>();
        for (YamlNode point : points.values()) {
            double voltageV = Figures.read(point, Dimension.VOLTAGE, 0);
            if (!voltagesV.isEmpty() && voltageV <= voltagesV.get(voltagesV.size() - 1)) {
                throw point.problem("The ocv must rise with the state of charge, and " + point.text() + " does not.");
            }
            voltagesV.add(voltageV);
        }
        return new OcvCurve(List.copyOf(points.keySet()), voltagesV);
    }

    private static double share(String key, YamlNode value) {
        try {
            return Quantity.parse(key, Dimension.SHARE).value();
        } catch (BadQuantityException e) {
            throw value.problem(String.valueOf(e.getMessage()));
        }
    }

    private void checkAgreement(CellType cell) {
        Limits limits = cell.limits();
        require(cell.chargeVoltageV() <= limits.maxVoltageV(), "charge_voltage", "must not be above max_voltage");
        require(cell.cutoffVoltageV() >= limits.minVoltageV(), "cutoff_voltage", "must not be below min_voltage");
        require(
                cell.cutoffVoltageV() < cell.nominalVoltageV() && cell.nominalVoltageV() < cell.chargeVoltageV(),
                "nominal_voltage",
                "must lie between cutoff_voltage and charge_voltage");
        require(
                !Figures.above(cell.chargeCurrentA(), limits.maxChargeCurrentA()),
                "charge_current",
                "must not be above max_charge_current");
        require(
                !Figures.above(cell.dischargeCurrentA(), limits.maxDischargeCurrentA()),
                "discharge_current",
                "must not be above max_discharge_current");
        require(cell.chargeEndCurrentA() < cell.chargeCurrentA(), "charge_end_current", "must be below charge_current");
        require(
                cell.ocv().voltageAtV(0) >= limits.minVoltageV() && cell.ocv().voltageAtV(1) <= limits.maxVoltageV(),
                "ocv",
                "must stay between min_voltage and max_voltage");
        require(
                cell.resistanceOhm() * cell.dischargeCurrentA() < cell.chargeVoltageV() - cell.cutoffVoltageV(),
                "resistance",
                "would drop the whole voltage range at discharge_current. Check its unit");
    }

    private void require(boolean holds, String key, String rule) {
        if (!holds) {
            problems.add(root.required(key).line(), key + " " + rule + ".");
        }
    }
}
