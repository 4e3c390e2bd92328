package cellfarm.analysis.spectrumfile;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.analysis.table.Grid;
import cellfarm.analysis.table.Row;
import cellfarm.analysis.table.TextTable;
import cellfarm.core.input.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The spectra in a file, in the order of their first rows.
 *
 * @param labelHeadings the headings of the columns that are no part of the impedance, as written
 * @param warnings what had to be assumed
 */
public record SpectrumFile(
        String format, List<LabelledSpectrum> spectra, List<String> labelHeadings, List<String> warnings) {
    private static final int MOST_POINTS = 1_000_000;
    private static final int MOST_POINTS_A_SPECTRUM = 5000;

    /** Reads an analyser's export, a BDF file or a plain table, or throws {@link BadInputException}. */
    public static SpectrumFile read(Path file) {
        return read(file, null);
    }

    /** False when its first lines show that {@link #read(Path)} will refuse it, whatever follows. */
    public static boolean mayBeIn(Path file) {
        try {
            Format format = Format.of(file);
            if (!Grid.isWorkbook(file) && !format.isWrapped()) {
                // Throws without the columns of an impedance.
                new Columns(format.tableIn(file), null);
            }
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    /** With a sign, the headings' own is overridden and the data's is not questioned. */
    public static SpectrumFile read(Path file, @Nullable ImaginarySign sign) {
        Format format = Format.of(file);
        TextTable table = format.tableIn(file);
        Columns columns = new Columns(table, sign);
        Map<String, Integer> others = columns.others();
        List<LabelledSpectrum> spectra = new ArrayList<>();
        List<String> warnings = new ArrayList<>(format.isAnalysers() ? List.of() : columns.assumptions());
        String stem = String.valueOf(file.getFileName()).replaceFirst("(?<=.)(\\.bdf)?\\.\\w+$", "");
        bySpectrum(table, entries(table, columns), others, stem).forEach((name, entries) -> {
            if (entries.size() > MOST_POINTS_A_SPECTRUM) {
                throw table.problem(
                        entries.get(MOST_POINTS_A_SPECTRUM).row().line(),
                        "a spectrum may have " + MOST_POINTS_A_SPECTRUM
                                + " points at most; tell the sweeps apart in a 'spectrum' column");
            }
            Spectrum spectrum =
                    new Spectrum(name, entries.stream().map(Entry::point).toList());
            spectra.add(new LabelledSpectrum(
                    spectrum, labels(entries, others), entries.get(0).row().line(), columns.mark()));
        });
        long repeating = spectra.stream()
                .map(LabelledSpectrum::spectrum)
                .filter(one -> one.frequencies() < one.points().size())
                .count();
        if (repeating > 0) {
            warnings.add("frequencies repeat within " + repeating + " of " + spectra.size()
                    + " spectra; if those are several sweeps, tell them apart in a 'spectrum' column");
        }
        if (sign == null
                && !format.isAnalysers()
                && 2
                                * spectra.stream()
                                        .filter(one -> looksMirrored(one.spectrum()))
                                        .count()
                        > spectra.size()) {
            throw table.problem(
                    table.header().line(),
                    "the sign of the imaginary part is in doubt: read as "
                            + (columns.isNegated() ? "-Im Z" : "Im Z")
                            + ", it is inductive at low frequencies, where a cell is capacitive. Correct the heading's"
                            + " minus sign, or give --imaginary negated if capacitive values are positive in this file, --imaginary signed if negative");
        }
        return new SpectrumFile(
                format.label, List.copyOf(spectra), List.copyOf(others.keySet()), List.copyOf(warnings));
    }

    private static List<Entry> entries(TextTable table, Columns columns) {
        List<Entry> entries = new ArrayList<>();
        table.forEachRowAfter(columns.lastHeaderLine(), row -> {
            columns.pointIn(row).ifPresent(point -> entries.add(new Entry(point, row)));
            if (entries.size() > MOST_POINTS) {
                throw table.problem(row.line(), "a file may hold " + MOST_POINTS + " points at most; split it");
            }
        });
        if (entries.isEmpty()) {
            throw table.problem(
                    table.header().line(),
                    "no row under the headings holds an impedance; export an impedance experiment");
        }
        return entries;
    }

    private static Map<String, List<Entry>> bySpectrum(
            TextTable table, List<Entry> entries, Map<String, Integer> others, String stem) {
        Map<String, List<Entry>> groups = new LinkedHashMap<>();
        Optional<Integer> nameColumn = others.entrySet().stream()
                .filter(other -> other.getKey().matches("(?i)#? ?spectrum([ _](id|name))?"))
                .map(Map.Entry::getValue)
                .findFirst();
        if (nameColumn.isPresent()) {
            for (Entry entry : entries) {
                String name = entry.row().cell(nameColumn.get());
                if (name.isEmpty()) {
                    throw table.problem(entry.row().line(), "the spectrum's name is missing; write it on every row");
                }
                groups.computeIfAbsent(name, unused -> new ArrayList<>()).add(entry);
            }
            return groups;
        }
        List<Integer> starts = Sweeps.starts(entries.stream()
                .mapToDouble(entry -> entry.point().frequencyHz())
                .toArray());
        for (int at = 0; at < starts.size(); at++) {
            int end = at + 1 < starts.size() ? starts.get(at + 1) : entries.size();
            groups.put(starts.size() == 1 ? stem : stem + "#" + (at + 1), entries.subList(starts.get(at), end));
        }
        return groups;
    }

    private static Map<String, String> labels(List<Entry> entries, Map<String, Integer> others) {
        Map<String, String> labels = new LinkedHashMap<>();
        others.forEach((heading, column) -> {
            List<String> values = entries.stream()
                    .map(entry -> entry.row().cell(column))
                    .filter(cell -> !cell.isEmpty())
                    .distinct()
                    .limit(2)
                    .toList();
            if (values.size() == 1) {
                labels.put(heading, values.get(0));
            }
        });
        return Collections.unmodifiableMap(labels);
    }

    /**
     * Whether the lower half of the band is inductive as no inductor is: an inductor's real and imaginary parts both
     * rise with frequency.
     */
    private static boolean looksMirrored(Spectrum spectrum) {
        List<SpectrumPoint> lower =
                spectrum.rising().subList(0, (spectrum.points().size() + 1) / 2);
        SpectrumPoint lowest = lower.get(0);
        SpectrumPoint middle = lower.get(lower.size() - 1);
        double marginOhm = 0.01 * middle.magnitudeOhm();
        return 3 * lower.stream().filter(point -> point.imagOhm() > 0).count() > 2L * lower.size()
                && (lowest.realOhm() > middle.realOhm() + marginOhm || lowest.imagOhm() > middle.imagOhm() + marginOhm);
    }

    private record Entry(SpectrumPoint point, Row row) {}
}
