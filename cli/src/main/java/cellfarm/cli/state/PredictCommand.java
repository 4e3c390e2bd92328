package cellfarm.cli.state;

import cellfarm.analysis.learning.Predictor;
import cellfarm.analysis.learning.SpectrumModel;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.cli.spectra.SignOption;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code cellfarm model predict}. */
@Command(name = "predict", description = "Apply a trained model to spectra.")
final class PredictCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private SignOption sign = new SignOption();

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from 'model train'.")
    private Path model = Path.of("");

    @Parameters(index = "1", paramLabel = "TABLE", description = "A table of spectra, or an analyser's export.")
    private Path table = Path.of("");

    private record Result(String target, List<Predictor.Prediction> predictions, List<String> warnings) {}

    @Override
    public void run() {
        Predictor predictor = new Predictor(ModelFiles.read(model, SpectrumModel.FORMAT));
        SpectrumFile file = sign.read(table);
        List<Predictor.Prediction> predictions = file.spectra().stream()
                .map(each -> predictor.predict(each.spectrum()))
                .toList();
        console.result(new Result(predictor.target(), predictions, file.warnings()), () -> {
            double narrowest = predictions.stream()
                    .mapToDouble(each -> each.high() - each.low())
                    .min()
                    .orElseThrow();
            int decimals = (int) Math.max(0, Math.min(9, 1 - Math.floor(Math.log10(narrowest))));
            Table rows =
                    new Table("Spectrum", ">" + predictor.target().replaceAll("\\p{Cc}", "?"), ">90 % from", ">to", "");
            predictions.forEach(each -> rows.add(
                    each.spectrum(),
                    Table.number(each.value(), decimals),
                    Table.number(each.low(), decimals),
                    Table.number(each.high(), decimals),
                    each.outOfRange() ? "out of range: " + each.reason() : ""));
            return rows.toString();
        });
        file.warnings().forEach(console::warn);
    }
}
