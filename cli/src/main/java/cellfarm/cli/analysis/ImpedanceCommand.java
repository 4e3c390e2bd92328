package cellfarm.cli.analysis;

import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedanceEstimator;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.record.RecordFile;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

    @Override
    public void run() {
        if (frequencies.size() > ImpedanceEstimator.MOST_FREQUENCIES) {
            throw new BadInputException("--frequencies takes at most " + ImpedanceEstimator.MOST_FREQUENCIES
                    + " frequencies; ask for them in several runs");
        }
        List<Double> frequenciesHz =
                frequencies.stream().map(ImpedanceCommand::parseHz).toList();
        RecordFile record = RecordFile.open(file);
        Estimate estimate = ImpedanceEstimator.estimate(record, frequenciesHz);
        List<String> warnings = new ArrayList<>(record.warnings());
        warnings.addAll(estimate.warnings());
        if (estimate.points().isEmpty()) {
            throw new BadInputException(file.toString(), 0, String.join("; ", warnings));
        }
        if (estimate.points().stream().allMatch(point -> point.realOhm() < 0)) {
            warnings.add(
                    "every real part is negative: positive current must charge, so the file's sign may be reversed");
        }
        console.result(new Estimate(estimate.points(), warnings, estimate.distortion()), () -> tableOf(estimate.points()));
        warnings.forEach(console::warn);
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
