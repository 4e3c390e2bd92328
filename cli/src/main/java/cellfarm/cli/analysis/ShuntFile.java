package cellfarm.cli.analysis;

import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedanceEstimator;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.record.RecordFile;
import cellfarm.analysis.record.Spool;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.core.input.BadInputException;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** A measurement of a known shunt, as a record or as a spectrum. */
public final class ShuntFile {
    /** Leads add little at the lowest frequency. More than this share and margin is a wrong file or a wrong unit. */
    private static final double MOST_RATIO = 3;

    private static final double MARGIN_OHM = 0.005;

    private ShuntFile() {}

    public static double resistanceOhm(String text) {
        try {
            double shuntOhm = Quantity.parse(text, Dimension.RESISTANCE).value();
            if (shuntOhm < 0) {
                throw new BadInputException("--shunt-resistance cannot be negative");
            }
            return shuntOhm;
        } catch (BadQuantityException e) {
            throw new BadInputException("--shunt-resistance: " + e.getMessage());
        }
    }

    /** A record is measured at {@code frequenciesHz}, or with none at those found in it. */
    public static List<ImpedancePoint> read(Path file, List<Double> frequenciesHz, Consumer<String> warn) {
        if (RecordFile.isRecord(file)) {
            RecordFile record = RecordFile.open(file);
            try (Spool samples = new Spool(record)) {
                Estimate estimate =
                        ImpedanceEstimator.estimate(samples, frequenciesHz).withWarnings(record.warnings());
                if (estimate.points().isEmpty()) {
                    throw new BadInputException(file.toString(), 0, String.join("; ", estimate.warnings()));
                }
                estimate.warnings().forEach(warning -> warn.accept("the shunt: " + warning));
                return estimate.points();
            }
        }
        SpectrumFile spectra = SpectrumFile.read(file);
        if (spectra.spectra().size() != 1) {
            throw new BadInputException(
                    file.toString(), 0, "it holds " + spectra.spectra().size() + " spectra; give the shunt's alone");
        }
        spectra.warnings().forEach(warning -> warn.accept("the shunt: " + warning));
        return spectra.spectra().get(0).spectrum().points().stream()
                .map(point -> new ImpedancePoint(
                        point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm(), 0, false))
                .toList();
    }

    /** Refuses a measurement that cannot be of this shunt. */
    public static void requirePlausible(List<ImpedancePoint> points, double shuntOhm) {
        double lowOhm = Collections.min(points, Comparator.comparingDouble(ImpedancePoint::frequencyHz))
                .realOhm();
        if (lowOhm > MOST_RATIO * shuntOhm + MARGIN_OHM || (shuntOhm > 0 && lowOhm < shuntOhm / MOST_RATIO)) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the shunt measures %.4g mOhm at its lowest frequency, far from the %.4g mOhm of"
                            + " --shunt-resistance; check the measurement, its sign and the unit",
                    1e3 * lowOhm,
                    1e3 * shuntOhm));
        }
    }
}
