package cellfarm.cli.analysis;

import cellfarm.analysis.impedance.Distortion;
import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedanceEstimator;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.impedance.LeadCorrection;
import cellfarm.analysis.impedance.StepSpectrum;
import cellfarm.analysis.record.RecordFile;
import cellfarm.analysis.record.Spool;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze impedance}. */
@Command(name = "impedance", description = "Compute a spectrum from a record of time, voltage and current.")
final class ImpedanceCommand implements Runnable {
    private static final double HIGHEST_HZ = 1e9;

    @Mixin
    private Console console = new Console();

    @Parameters(paramLabel = "RECORD", description = "A BDF file, or a table with units in its headings.")
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private Path file;

    @Option(
            names = "--frequencies",
            paramLabel = "HZ",
            split = ",",
            description =
                    "The frequencies to give, each within 3 %% of the truth. Default: those found in the current.")
    private List<String> frequencies = new ArrayList<>();

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "least-squares (the default); staircase, for a current that is held between samples, each"
                    + " taken at the end of a step; or hann, a windowed DFT for comparison with the literature.")
    private String method = "least-squares";

    @Option(
            names = "--shunt",
            paramLabel = "FILE",
            description = "Correct for the leads with a record or spectrum of a known shunt in the cell's place.")
    private @Nullable Path shunt;

    @Option(names = "--shunt-resistance", paramLabel = "R", description = "The shunt's true resistance, as in 1mOhm.")
    private @Nullable String shuntResistance;

    @Mixin
    private TimeWindow window = new TimeWindow();

    @Override
    public void run() {
        if ((shunt == null) != (shuntResistance == null)) {
            throw new BadInputException("--shunt and --shunt-resistance go together; give both");
        }
        if (frequencies.size() > ImpedanceEstimator.MOST_FREQUENCIES) {
            throw new BadInputException("--frequencies takes at most " + ImpedanceEstimator.MOST_FREQUENCIES
                    + " frequencies; ask for them in several runs");
        }
        List<Double> frequenciesHz =
                frequencies.stream().map(ImpedanceCommand::parseHz).toList();
        RecordFile record = RecordFile.open(file);
        Estimate estimate = corrected(measure(record, frequenciesHz));
        List<String> warnings = new ArrayList<>(record.warnings());
        warnings.addAll(estimate.warnings());
        if (estimate.points().isEmpty()) {
            throw new BadInputException(file.toString(), 0, String.join("; ", warnings));
        }
        if (estimate.points().stream().allMatch(point -> point.realOhm() < 0)) {
            warnings.add(
                    "every real part is negative: positive current must charge, so the file's sign may be reversed");
        }
        console.result(
                new Estimate(estimate.points(), warnings, estimate.distortion()),
                () -> tableOf(estimate.points()) + lineOf(estimate.distortion()));
        warnings.forEach(console::warn);
    }

    private Estimate measure(RecordFile record, List<Double> frequenciesHz) {
        try (Spool samples = window.of(record)) {
            return switch (method.toLowerCase(Locale.ROOT)) {
                case "least-squares" -> ImpedanceEstimator.estimate(samples, frequenciesHz);
                case "staircase" -> StepSpectrum.ofStaircase(samples, frequenciesHz);
                case "hann" -> ImpedanceEstimator.byHannDft(samples, frequenciesHz);
                default ->
                    throw new BadInputException(
                            "--method: '" + method + "' is unknown; use least-squares, staircase or hann");
            };
        }
    }

    private Estimate corrected(Estimate measured) {
        if (shunt == null || shuntResistance == null || measured.points().isEmpty()) {
            return measured;
        }
        double shuntOhm = ShuntFile.resistanceOhm(shuntResistance);
        // A search would report an undersampled tone at its alias.
        List<Double> namedHz = measured.points().stream().anyMatch(ImpedancePoint::undersampled)
                ? measured.points().stream().map(ImpedancePoint::frequencyHz).toList()
                : List.of();
        List<String> warnings = new ArrayList<>();
        List<ImpedancePoint> points = ShuntFile.read(shunt, namedHz, warnings::add);
        ShuntFile.requirePlausible(points, shuntOhm);
        return new LeadCorrection(points, shuntOhm)
                .apply(measured, !method.equalsIgnoreCase("staircase"))
                .withWarnings(warnings);
    }

    private static String lineOf(@Nullable Distortion distortion) {
        return distortion == null
                ? ""
                : String.format(
                        Locale.ROOT,
                        "%n%nDistortion on %d empty lines: %.2f %% even, %.2f %% odd, beside %.2f %% noise",
                        distortion.emptyLines(),
                        distortion.evenPct(),
                        distortion.oddPct(),
                        distortion.noisePct());
    }

    private static double parseHz(String text) {
        double frequencyHz = DecimalMark.POINT.parse(text.strip());
        if (frequencyHz > 0 && frequencyHz < HIGHEST_HZ) {
            return frequencyHz;
        }
        throw new BadInputException(
                "--frequencies: '" + text + "' is not a frequency; give positive numbers in Hz, such as 0.1,1,1e3");
    }

    private static String tableOf(List<ImpedancePoint> points) {
        double smallestOhm =
                points.stream().mapToDouble(ImpedancePoint::magnitudeOhm).min().orElseThrow();
        double perOhm = smallestOhm < 1 ? 1000 : 1;
        String unit = smallestOhm < 1 ? " / mΩ" : " / Ω";
        int decimals = (int) Math.max(0, Math.min(9, 4 - Math.floor(Math.log10(smallestOhm * perOhm))));
        Table table = new Table(
                ">Frequency / Hz",
                ">Real" + unit,
                ">Imaginary" + unit,
                ">Sigma" + unit,
                ">Phase / °",
                ">Current / A",
                "");
        for (ImpedancePoint point : points) {
            table.add(
                    significant(point.frequencyHz(), 6),
                    Table.number(point.realOhm() * perOhm, decimals),
                    Table.number(point.imagOhm() * perOhm, decimals),
                    significant(point.sigmaOhm() * perOhm, 2),
                    Table.number(Math.toDegrees(Math.atan2(point.imagOhm(), point.realOhm())), 2),
                    significant(point.currentAmplitudeA(), 3),
                    point.undersampled() ? "undersampled" : "");
        }
        return table.toString();
    }

    private static String significant(double value, int digits) {
        return new BigDecimal(value, new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }
}
