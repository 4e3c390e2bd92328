package cellfarm.analysis.importing;

import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.ingest.ImportedRun;
import cellfarm.schema.ingest.Upload;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.spectra.ImportedSpectrum;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Stores an analyser's file as a run with a step for each spectrum, in one transaction. */
final class SpectrumImporter {
    private static final int MOST_SPECTRA = 2000;
    // Only headings that name their unit: a bare "SoC" may run to 1 or to 100.
    private static final Pattern SOC = Pattern.compile("(?i)soc\\W*_?(pct|%)\\W*");
    private static final Pattern TEMPERATURE = Pattern.compile("(?i)temp(erature)?[\\W_]+(deg)?c\\W*");
    private static final Pattern VOLTAGE = Pattern.compile("(?i)(voltage|ocv)[\\W_]+v(olt)?\\W*");
    private static final Pattern CELL = Pattern.compile("(?i)cell([ _]?(id|name))?");

    private final Upload upload;
    private final SpectrumFile file;
    private final Set<String> warnings;

    private SpectrumImporter(Upload upload, SpectrumFile file) {
        this.upload = upload;
        this.file = file;
        warnings = new LinkedHashSet<>(file.warnings());
    }

    static Upload.Outcome store(Database database, Upload upload, SpectrumFile file) {
        SpectrumImporter importer = new SpectrumImporter(upload, file);
        List<ImportedSpectrum> spectra = importer.spectra();
        return database.jdbi().inTransaction(sql -> importer.store(sql, spectra));
    }

    private List<ImportedSpectrum> spectra() {
        List<LabelledSpectrum> own = ofTheCell();
        if (own.size() > MOST_SPECTRA) {
            throw new BadInputException(upload.name(), 0, "it holds over " + MOST_SPECTRA + " spectra; split it");
        }
        List<ImportedSpectrum> spectra = new ArrayList<>();
        own.forEach(labelled -> spectra.add(convert(labelled, spectra.size() + 1)));
        if (spectra.stream().anyMatch(spectrum -> spectrum.socPct() == null)) {
            warnings.add("it gives no SoC, so its fits are left out of the cell's trends; --soc-pct gives it");
        }
        return spectra;
    }

    /** A table of several cells' spectra gives only this cell's. */
    private List<LabelledSpectrum> ofTheCell() {
        String heading = heading(CELL).orElse("");
        Map<String, List<LabelledSpectrum>> byCell = file.spectra().stream()
                .collect(Collectors.groupingBy(one -> one.labels().getOrDefault(heading, "")));
        if (byCell.size() == 1) {
            return file.spectra();
        }
        List<LabelledSpectrum> own = byCell.get(upload.cellId());
        if (own == null) {
            throw new BadInputException(
                    upload.name(),
                    0,
                    "it holds spectra of " + byCell.size() + " cells, and none is named " + upload.cellId()
                            + "; split it by cell");
        }
        warnings.add("the " + (file.spectra().size() - own.size()) + " spectra of other cells are left out");
        return own;
    }

    private ImportedSpectrum convert(LabelledSpectrum labelled, int number) {
        Optional<Double> voltageV = label(labelled, VOLTAGE, 1e-3, 1000);
        Optional<Double> socPct = option("soc-pct", 0, 100)
                .or(() -> label(labelled, SOC, 0, 100))
                .or(() -> voltageV.map(volts -> 100 * upload.cellType().ocv().socAt(volts)));
        // An unnamed one is called after the file on this computer's disk.
        String name = labelled.spectrum().name();
        return new ImportedSpectrum(
                String.valueOf(upload.file().getFileName()).startsWith(name.replaceFirst("#\\d+$", ""))
                        ? "spectrum " + number
                        : name,
                voltageV.orElse(null),
                option("temperature-c", -100, 200)
                        .or(() -> label(labelled, TEMPERATURE, -100, 200))
                        .orElse(null),
                socPct.orElse(null),
                labelled.spectrum().rising().stream()
                        .map(point -> new StepResults.Point(
                                point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm(), false))
                        .toList());
    }

    private Optional<String> heading(Pattern pattern) {
        return file.labelHeadings().stream().filter(pattern.asMatchPredicate()).findFirst();
    }

    private Optional<Double> label(LabelledSpectrum labelled, Pattern pattern, double least, double greatest) {
        return heading(pattern).flatMap(heading -> {
            double value = labelled.number(heading).orElse(Double.NaN);
            if (value >= least && value <= greatest) {
                return Optional.of(value);
            }
            warnings.add("the column '" + heading
                    + "' is passed over where it is not one plain number in range for a whole spectrum");
            return Optional.empty();
        });
    }

    private Optional<Double> option(String name, int least, int greatest) {
        return Optional.ofNullable(upload.options().get(name)).map(text -> {
            double value = DecimalMark.POINT.parse(text);
            if (!(value >= least && value <= greatest)) {
                throw new BadInputException("--" + name + " takes a number from " + least + " to " + greatest);
            }
            return value;
        });
    }

    /** The same points again replace the earlier import if its conditions or its date were different. */
    private Upload.Outcome store(Handle sql, List<ImportedSpectrum> spectra) {
        byte[] pointsSha256 = Stored.sha256(
                Json.toText(spectra.stream().map(ImportedSpectrum::points).toList()));
        byte[] wholeSha256 = Stored.sha256(Json.toText(spectra) + upload.startedAt());
        List<Long> replaced = new ArrayList<>();
        for (ImportedRun.Earlier earlier : ImportedRun.earlier(sql, upload.cellId())) {
            if (Arrays.equals(earlier.fileSha256(), wholeSha256)) {
                return new Upload.Outcome(
                        earlier.runId(), true, List.of(), file.format(), 0, spectra.size(), List.of());
            }
            if (Arrays.equals(earlier.pointsSha256(), pointsSha256)) {
                replaced.add(earlier.runId());
            }
        }
        replaced.forEach(runId -> ImportedRun.delete(sql, runId));
        if (upload.startedAt() == null) {
            warnings.add("it is taken to have been measured now; --started-at gives its date");
        }
        ImportedRun run = new ImportedRun(sql, upload.cellId(), upload.cellType(), upload.name());
        ImportedSpectrum.store(sql, run, Objects.requireNonNullElseGet(upload.startedAt(), Instant::now), spectra);
        run.describe(upload.name(), file.format(), wholeSha256, pointsSha256, List.copyOf(warnings));
        return new Upload.Outcome(run.id(), false, replaced, file.format(), 0, spectra.size(), List.copyOf(warnings));
    }
}
