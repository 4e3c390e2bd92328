package cellfarm.analysis.importing;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycler.ReadOptions;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrumfile.ImaginarySign;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.analysis.table.TextTable;
import cellfarm.core.input.BadInputException;
import cellfarm.schema.Database;
import cellfarm.schema.ingest.Upload;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;

/** Tells a cycler's samples from an analyser's spectra, and stores either. */
public final class Uploads {
    /** The options that say how to read spectra. */
    private static final Set<String> SPECTRUM_OPTIONS = Set.of("imaginary", "soc-pct", "temperature-c");

    private static final String KIND = "kind";
    private static final Set<String> MAY_HOLD_BOTH = Set.of("BioLogic", "BDF", "table");
    private static final Pattern SPEAKS_OF_IMPEDANCE = Pattern.compile("(?i)freq|impedance|\\bEIS|ZCURVE|ZPLOT");

    private Uploads() {}

    /** Throws {@link BadInputException}, which names the file as its owner knows it, and then has stored nothing. */
    public static Upload.Outcome store(Database database, Upload upload, DoubleConsumer progress) {
        Optional<SpectrumFile> spectra;
        try {
            if (!upload.content().isWhole() && mayHoldSpectra(upload)) {
                upload.content().keepWhole();
            }
            spectra = spectraIn(upload.file(), upload.options());
        } catch (BadInputException e) {
            throw new BadInputException(upload.name(), e.problems());
        }
        return spectra.isPresent()
                ? SpectrumImporter.store(database, upload, spectra.get())
                : Importer.store(
                        database,
                        new Upload(
                                upload.content(),
                                upload.name(),
                                upload.cellId(),
                                upload.cellType(),
                                forSamples(upload.options()),
                                upload.startedAt(),
                                upload.sha256()),
                        progress);
    }

    /** Empty for a file that is to be read as samples, as one that holds mostly samples is unless the options say otherwise. */
    public static Optional<SpectrumFile> spectraIn(Path file, Map<String, String> options) {
        String kind = options.getOrDefault(
                KIND, options.keySet().stream().anyMatch(SPECTRUM_OPTIONS::contains) ? "spectra" : "");
        return switch (kind) {
            case "spectra" -> Optional.of(read(file, options));
            case "samples" -> Optional.empty();
            case "" -> guess(file, options);
            default -> throw new BadInputException("--kind takes 'samples' or 'spectra', not '" + kind + "'");
        };
    }

    /** Otherwise the file's beginning is enough to show that it holds none. */
    private static boolean mayHoldSpectra(Upload upload) {
        return upload.options().keySet().stream().anyMatch(SPECTRUM_OPTIONS::contains)
                || SpectrumFile.mayBeIn(upload.file());
    }

    private static Optional<SpectrumFile> guess(Path file, Map<String, String> options) {
        SpectrumFile spectra;
        try {
            spectra = read(file, options);
        } catch (BadInputException e) {
            if (speaksOfImpedance(file) && asSamples(file, options).isEmpty()) {
                throw e;
            }
            return Optional.empty();
        }
        // Three bare columns may as well be time, voltage and current.
        boolean isPlausible = speaksOfImpedance(file)
                || !spectra.labelHeadings().isEmpty()
                || spectra.spectra().stream().allMatch(one -> isSweep(one.spectrum()));
        return isPlausible && !isMostlySamples(file, options, spectra) ? Optional.of(spectra) : Optional.empty();
    }

    /** An analyser also writes a time, a voltage and a current beside each impedance. */
    private static boolean isMostlySamples(Path file, Map<String, String> options, SpectrumFile spectra) {
        if (!MAY_HOLD_BOTH.contains(spectra.format())) {
            return false;
        }
        AtomicLong samples = new AtomicLong();
        asSamples(file, options).ifPresent(cycler -> cycler.read(point -> samples.incrementAndGet()));
        return samples.get()
                > 2
                        * spectra.spectra().stream()
                                .mapToLong(one -> one.spectrum().points().size())
                                .sum();
    }

    /** Frequencies are spaced by ratio, so the middle one lies far below the highest. Times are not. */
    private static boolean isSweep(Spectrum spectrum) {
        return spectrum.rising().get(spectrum.points().size() / 2).frequencyHz() < 0.2 * spectrum.highestHz();
    }

    private static boolean speaksOfImpedance(Path file) {
        try {
            return SPEAKS_OF_IMPEDANCE.matcher(TextTable.beginningOf(file)).find();
        } catch (BadInputException e) {
            return false;
        }
    }

    private static Optional<CyclerFile> asSamples(Path file, Map<String, String> options) {
        try {
            return Optional.of(CyclerFile.open(file, new ReadOptions(forSamples(options))));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    private static SpectrumFile read(Path file, Map<String, String> options) {
        String sign = options.get("imaginary");
        if (sign != null && !sign.matches("signed|negated")) {
            throw new BadInputException("--imaginary takes 'signed' or 'negated', not '" + sign + "'");
        }
        return SpectrumFile.read(file, sign == null ? null : ImaginarySign.valueOf(sign.toUpperCase(Locale.ROOT)));
    }

    private static Map<String, String> forSamples(Map<String, String> options) {
        Map<String, String> kept = new HashMap<>(options);
        kept.remove(KIND);
        return kept;
    }
}
