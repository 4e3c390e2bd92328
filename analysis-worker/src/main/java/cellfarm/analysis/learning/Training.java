package cellfarm.analysis.learning;

import cellfarm.analysis.model.Names;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;

/** A model, and what its maker should know. */
public record Training(SpectrumModel model, List<String> warnings) {
    private static final int LEAST_GROUPS = 3;
    private static final int LEAST_SPECTRA = 6;
    private static final int FEW_GROUPS = 6;

    /** A spectrum, its label, and the group that is left out with it. */
    public record Labelled(Spectrum spectrum, String group, double label) {}

    /** Takes the labels from a table's columns. Throws {@link BadInputException}. */
    public static Training of(String source, SpectrumFile table, String target, String group) {
        String targetHeading = heading(source, table, target, "--target");
        String groupHeading = heading(source, table, group, "--group");
        List<Labelled> labelled = new ArrayList<>();
        for (LabelledSpectrum each : table.spectra()) {
            if (!each.labels().containsKey(targetHeading)) {
                continue;
            }
            OptionalDouble label = each.number(targetHeading);
            if (label.isEmpty() || !(Math.abs(label.getAsDouble()) < 1e15)) {
                throw new BadInputException(
                        source,
                        each.line(),
                        "this spectrum's " + target + " is not a number; correct it or leave it blank");
            }
            String name = each.labels().get(groupHeading);
            if (name == null) {
                throw new BadInputException(
                        source, each.line(), "this spectrum needs one " + group + ", the same on all its rows");
            }
            labelled.add(new Labelled(each.spectrum(), name, label.getAsDouble()));
        }
        Training training = of(source, labelled, targetHeading);
        List<String> warnings = new ArrayList<>(table.warnings());
        if (labelled.size() < table.spectra().size()) {
            warnings.add((table.spectra().size() - labelled.size()) + " spectra were left out: their " + target
                    + " is blank or changes from row to row");
        }
        warnings.addAll(training.warnings);
        return new Training(training.model, warnings);
    }

    private static String heading(String source, SpectrumFile table, String wanted, String flag) {
        return Stream.concat(
                        table.labelHeadings().stream().filter(wanted::equals),
                        table.labelHeadings().stream()
                                .filter(heading -> Names.plain(heading).equals(Names.plain(wanted))))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        source,
                        0,
                        "there is no column '" + wanted + "' for " + flag + "; its labels are "
                                + (table.labelHeadings().isEmpty()
                                        ? "none"
                                        : String.join(", ", table.labelHeadings()))));
    }

    /** Throws {@link BadInputException} when there is too little to learn from and to validate on. */
    public static Training of(String source, List<Labelled> labelled, String target) {
        requireEnough(source, labelled, target);
        Band band = Band.sharedBy(labelled.stream().map(Labelled::spectrum).toList());
        if (band.frequenciesHz().size() < Band.LEAST_FREQUENCIES) {
            throw new BadInputException(
                    source,
                    0,
                    "the spectra share fewer than " + Band.LEAST_FREQUENCIES
                            + " frequencies; train on one kind of sweep");
        }
        List<String> warnings = new ArrayList<>();
        List<Labelled> covering = labelled.stream()
                .filter(each -> band.isCoveredBy(each.spectrum()))
                .toList();
        if (covering.size() < labelled.size()) {
            warnings.add((labelled.size() - covering.size()) + " spectra were left out: they do not cover "
                    + band.inWords());
        }
        List<Labelled> kept = new ArrayList<>(covering);
        if (kept.size() > SpectrumModel.MOST_EXAMPLES) {
            Collections.shuffle(kept, new Random(0));
            kept = kept.subList(0, SpectrumModel.MOST_EXAMPLES);
            warnings.add("a seeded sample of " + kept.size() + " of the " + covering.size() + " spectra was used");
        }
        requireEnough(source, kept, target);
        List<Example> examples = kept.stream()
                .map(each -> band.sample(each.spectrum(), each.group(), each.label()))
                .toList();
        NestedFolds folds = new NestedFolds(examples);
        Validation validation = folds.validation();
        if (validation.groups() < FEW_GROUPS) {
            warnings.add("with only " + validation.groups()
                    + " groups, the error on a new one may differ much from this estimate");
        }
        if (validation.rmse() > 0.8 * validation.baselineRmse()) {
            warnings.add("the spectra say little about " + target
                    + ": the model is hardly better than always answering the mean");
        }
        return new Training(new SpectrumModel(target, validation, band, folds.blend(), examples), warnings);
    }

    private static void requireEnough(String source, List<Labelled> labelled, String target) {
        long groups = labelled.stream().map(Labelled::group).distinct().count();
        if (groups < LEAST_GROUPS || labelled.size() < LEAST_SPECTRA) {
            throw new BadInputException(
                    source,
                    0,
                    "it has " + labelled.size() + " spectra with a " + target + ", in " + groups
                            + " groups; leaving groups out needs " + LEAST_SPECTRA + " spectra in " + LEAST_GROUPS
                            + " groups, so add cells");
        }
        if (labelled.stream().mapToDouble(Labelled::label).distinct().count() < 2) {
            throw new BadInputException(
                    source, 0, "every spectrum has the same " + target + ", so there is nothing to learn");
        }
    }
}
