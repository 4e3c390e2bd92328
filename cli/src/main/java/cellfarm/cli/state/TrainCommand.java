package cellfarm.cli.state;

import cellfarm.analysis.learning.SpectrumModel;
import cellfarm.analysis.learning.Training;
import cellfarm.analysis.learning.Validation;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.cli.spectra.SignOption;
import cellfarm.cli.terminal.Console;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm model train}. */
@Command(name = "train", description = "Learn SoH, SoC or another number from labelled spectra.")
public final class TrainCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private SignOption sign = new SignOption();

    @Parameters(paramLabel = "TABLE", description = "Spectra, one row a point, with their labels in further columns.")
    private Path table = Path.of("");

    @Option(names = "--target", required = true, paramLabel = "COLUMN", description = "The number to learn.")
    private String target = "";

    @Option(
            names = "--group",
            required = true,
            paramLabel = "COLUMN",
            description = "What validation leaves out whole, usually the cell.")
    private String group = "";

    @Option(names = "--out", required = true, paramLabel = "MODEL", description = "The model file to write.")
    private Path out = Path.of("");

    private record Result(String target, Validation crossValidation, List<String> warnings) {}

    @Override
    public void run() {
        ModelFiles.requireWritable(out, SpectrumModel.FORMAT);
        SpectrumFile spectra = sign.read(table);
        console.say("Training on " + spectra.spectra().size() + " spectra...");
        Training training = Training.of(table.toString(), spectra, target, group);
        ModelFiles.write(out, SpectrumModel.FORMAT, training.model());
        report(console, training, "Wrote " + out + ".");
    }

    /** Prints how well a new model did, and then what became of it. */
    public static void report(Console console, Training training, String outcome) {
        SpectrumModel model = training.model();
        Validation found = model.crossValidation();
        console.result(
                new Result(model.target(), found, training.warnings()),
                () -> String.format(
                        Locale.ROOT,
                        "%s from %d spectra, %s. Leaving out each of %d groups, in %d folds:%n"
                                + "  RMSE            %.3g (worst group %.3g; always answering the mean %.3g)%n"
                                + "  90 %% intervals  %.3g wide on average, holding %.0f %% of the true values%n%s",
                        model.target(),
                        found.spectra(),
                        model.bandInWords(),
                        found.groups(),
                        found.folds(),
                        found.rmse(),
                        found.worstGroupRmse(),
                        found.baselineRmse(),
                        found.meanWidth(),
                        100 * found.coverage90(),
                        outcome));
        training.warnings().forEach(console::warn);
    }
}
