package cellfarm.cli.spectra;

import cellfarm.analysis.plot.SpectrumFigure;
import cellfarm.analysis.plot.Trace;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.cli.terminal.Console;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands on a file of spectra share: reading it, picking from it, and plotting. */
@SuppressWarnings("NullAway.Init") // Set by picocli.
abstract class SpectraCommand implements Runnable {
    @Mixin
    Console console = new Console();

    @Parameters(
            paramLabel = "FILE",
            description = "An analyser's export, a BDF file, or a table of one or many spectra.")
    private Path file;

    @Option(names = "--spectrum", paramLabel = "NAME", description = "Only this spectrum of the file. May be repeated.")
    private List<String> names = new ArrayList<>();

    @Mixin
    private SignOption sign = new SignOption();

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Draw Nyquist and Bode plots with the residuals, as .svg or .png.")
    private @Nullable Path plot;

    private final List<String> warnings = new ArrayList<>();

    abstract void analyse(String format, List<Spectrum> spectra);

    @Override
    public final void run() {
        if (plot != null && !plot.toString().matches("(?is).*\\.(svg|png)")) {
            throw new BadInputException("--plot " + plot + ": end the name in .svg or .png");
        }
        SpectrumFile read = sign.read(file);
        warnings.addAll(read.warnings());
        List<Spectrum> spectra =
                read.spectra().stream().map(LabelledSpectrum::spectrum).toList();
        List<String> known = spectra.stream().map(Spectrum::name).toList();
        for (String name : names) {
            if (!known.contains(name)) {
                throw problem("no spectrum is named '" + name + "'; 'analyze spectrum' lists them."
                        + Figures.name(Suggestions.didYouMean(name, known)));
            }
        }
        analyse(
                read.format(),
                spectra.stream()
                        .filter(one -> names.isEmpty() || names.contains(one.name()))
                        .toList());
        warnings.forEach(console::warn);
    }

    BadInputException problem(String message) {
        return new BadInputException(file.toString(), 0, message);
    }

    void warn(String warning) {
        warnings.add(Figures.name(warning));
    }

    List<String> warnings() {
        return warnings;
    }

    /** The spectra with enough frequencies. The others get a warning, or an error when none is left. */
    List<Spectrum> withAtLeast(int frequencies, String purpose, List<Spectrum> spectra) {
        List<Spectrum> enough =
                spectra.stream().filter(one -> one.frequencies() >= frequencies).toList();
        String cause = purpose + " needs " + frequencies + " frequencies or more";
        if (enough.isEmpty()) {
            throw problem(cause + ", and no spectrum here has as many");
        }
        spectra.stream()
                .filter(one -> one.frequencies() < frequencies)
                .forEach(one -> warn(one.name() + " is left out: " + cause));
        return enough;
    }

    <T> void plot(String what, List<T> results, Function<T, Trace> trace) {
        if (plot == null) {
            return;
        }
        if (results.size() > SpectrumFigure.MOST_TRACES) {
            warn("the plot shows the first " + SpectrumFigure.MOST_TRACES + " of " + results.size()
                    + " spectra; pick others with --spectrum");
        }
        SpectrumFigure figure = new SpectrumFigure(
                file.getFileName() + ": measured (circles) and " + what + " (lines)",
                results.stream().limit(SpectrumFigure.MOST_TRACES).map(trace).toList());
        try {
            if (Files.exists(plot) && Files.isSameFile(plot, file)) {
                throw new BadInputException("--plot " + plot + ": that is the file being read; give another name");
            }
            Files.write(plot, plot.toString().toLowerCase(Locale.ROOT).endsWith(".png") ? figure.png() : figure.svg());
        } catch (IOException e) {
            throw new BadInputException("--plot " + plot
                    + ": cannot write there; check that the folder exists and that you may write to it");
        }
    }
}
