package cellfarm.cli.lot;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.cli.spectra.SignOption;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.orchestrator.lot.grading.ShapeOutliers;
import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.TestResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "outliers",
        description = "Find the spectra in a file whose shape is unlike the others'. It needs no farm.")
final class OutliersCommand implements Runnable {
    private record Scored(
            String spectrum,
            @Nullable Double shape,
            @Nullable Boolean outlier) {}

    @Mixin
    private Console console = new Console();

    @Mixin
    private SignOption sign = new SignOption();

    @Parameters(paramLabel = "FILE", description = "Five or more spectra at the same frequencies, SoC and temperature.")
    private Path file = Path.of("");

    @Option(
            names = "--max",
            paramLabel = "SIGMAS",
            description = "Beyond this a spectrum is an outlier (default: ${DEFAULT-VALUE}).")
    private double max = 6;

    @Override
    public void run() {
        if (!(max > 0)) {
            throw new BadInputException("--max must be above zero");
        }
        SpectrumFile read = sign.read(file);
        read.warnings().forEach(console::warn);
        List<Spectrum> spectra =
                read.spectra().stream().map(LabelledSpectrum::spectrum).toList();
        List<Optional<Double>> scores = ShapeOutliers.scores(spectra.stream()
                .map(spectrum -> spectrum.points().stream()
                        .map(point -> new TestResult.Point(
                                point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm()))
                        .toList())
                .toList());
        if (scores.stream().allMatch(Optional::isEmpty)) {
            throw new BadInputException(
                    file.toString(),
                    0,
                    "it needs " + Spread.FEWEST
                            + " spectra with the same frequencies, three or more of them up to 1 kHz");
        }
        List<Scored> scored = IntStream.range(0, spectra.size())
                .mapToObj(at -> new Scored(
                        spectra.get(at).name(),
                        scores.get(at).orElse(null),
                        scores.get(at).map(score -> score > max).orElse(null)))
                .toList();
        console.result(Map.of("spectra", scored), () -> {
            Table table = new Table("Spectrum", ">Shape / σ", "");
            scored.forEach(one -> table.add(
                    one.spectrum(),
                    Table.number(one.shape(), 1),
                    Optional.ofNullable(one.outlier())
                            .map(odd -> odd ? "outlier" : "")
                            .orElse("has other frequencies")));
            return table.toString();
        });
    }
}
