package cellfarm.cli.spectra;

import cellfarm.analysis.spectrumfile.ImaginarySign;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.core.input.BadInputException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reads a file of spectra, with a flag for files that leave the sign of the imaginary part in doubt. */
public final class SignOption {
    @Option(
            names = "--imaginary",
            paramLabel = "signed|negated",
            description =
                    "Whether the file's imaginary part or phase is negative (signed) or positive (negated) when capacitive. Default: as its heading says.")
    private @Nullable String imaginary;

    public SpectrumFile read(Path file) {
        if (imaginary != null && !imaginary.matches("(?i)signed|negated")) {
            throw new BadInputException("--imaginary takes 'signed' or 'negated', not '" + imaginary + "'");
        }
        return SpectrumFile.read(
                file, imaginary == null ? null : ImaginarySign.valueOf(imaginary.toUpperCase(Locale.ROOT)));
    }
}
