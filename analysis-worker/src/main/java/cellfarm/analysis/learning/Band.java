package cellfarm.analysis.learning;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The frequencies, rising, at which a model looks at a spectrum. */
record Band(List<Double> frequenciesHz) {
    static final int LEAST_FREQUENCIES = 3;
    private static final int MOST_FREQUENCIES = 32;
    /** Instruments round a sweep's ends differently. */
    private static final double TOLERANCE = 1.05;

    /** A model is not extended across a wider hole in a spectrum. */
    private static final double WIDEST_HOLE = 3.2;

    Band {
        frequenciesHz = List.copyOf(frequenciesHz);
        if (frequenciesHz.size() > MOST_FREQUENCIES || frequenciesHz.stream().anyMatch(hz -> !(hz > 0))) {
            throw new IllegalArgumentException("it needs positive frequencies, " + MOST_FREQUENCIES + " at most");
        }
    }

    /** The frequencies of a typical spectrum that nine in ten of them cover. */
    static Band sharedBy(List<Spectrum> spectra) {
        List<Spectrum> bySize = spectra.stream()
                .sorted(Comparator.comparingInt(Spectrum::frequencies))
                .toList();
        List<Double> shared = bySize.get(bySize.size() / 2).rising().stream()
                .map(SpectrumPoint::frequencyHz)
                .distinct()
                .filter(hz -> spectra.stream().filter(each -> reaches(each, hz)).count() >= 0.9 * spectra.size())
                .toList();
        int stride = Math.max(1, (shared.size() + MOST_FREQUENCIES - 1) / MOST_FREQUENCIES);
        return new Band(IntStream.range(0, shared.size())
                .filter(at -> at % stride == 0)
                .mapToObj(shared::get)
                .toList());
    }

    private static boolean reaches(Spectrum spectrum, double hz) {
        boolean below = false;
        boolean above = false;
        for (SpectrumPoint point : spectrum.points()) {
            double ratio = point.frequencyHz() / hz;
            below |= ratio <= TOLERANCE && ratio >= 1 / WIDEST_HOLE;
            above |= ratio >= 1 / TOLERANCE && ratio <= WIDEST_HOLE;
        }
        return below && above;
    }

    boolean isCoveredBy(Spectrum spectrum) {
        return frequenciesHz.stream().allMatch(hz -> reaches(spectrum, hz));
    }

    String inWords() {
        return String.format(
                Locale.ROOT, "%.3g Hz to %.5g Hz", frequenciesHz.get(0), frequenciesHz.get(frequenciesHz.size() - 1));
    }

    /** Linear in the logarithm of frequency between points, and level beyond them. */
    Example sample(Spectrum spectrum, String group, double label) {
        List<SpectrumPoint> points = spectrum.rising();
        double[] realOhm = new double[frequenciesHz.size()];
        double[] imagOhm = new double[realOhm.length];
        int upper = 0;
        for (int at = 0; at < realOhm.length; at++) {
            double hz = frequenciesHz.get(at);
            while (upper < points.size() - 1 && points.get(upper).frequencyHz() < hz) {
                upper++;
            }
            SpectrumPoint high = points.get(upper);
            SpectrumPoint low = points.get(Math.max(0, upper - 1));
            double span = Math.log(high.frequencyHz() / low.frequencyHz());
            double share = span > 0 ? Math.min(1, Math.log(hz / low.frequencyHz()) / span) : 1;
            realOhm[at] = low.realOhm() + share * (high.realOhm() - low.realOhm());
            imagOhm[at] = low.imagOhm() + share * (high.imagOhm() - low.imagOhm());
        }
        return new Example(group, label, realOhm, imagOhm);
    }
}
