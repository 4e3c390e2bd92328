package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tone in the model of a record.
 *
 * @param nominalHz the frequency it was asked for at; NaN when it was found in the current
 */
record Line(double frequencyHz, double nominalHz) {
    static Line asked(double nominalHz) {
        return new Line(nominalHz, nominalHz);
    }

    static Line found(double frequencyHz) {
        return new Line(frequencyHz, Double.NaN);
    }

    static double[] frequenciesHz(List<Line> lines) {
        return lines.stream().mapToDouble(Line::frequencyHz).toArray();
    }

    /** Whether the lines are far enough apart for a taper, which blurs neighbouring bins together. */
    static boolean allowTaper(List<Line> lines, double durationS) {
        double[] sortedHz = Arrays.stream(frequenciesHz(lines)).sorted().toArray();
        long crowded = IntStream.range(0, sortedHz.length)
                .filter(at -> (sortedHz[at] - (at == 0 ? 0 : sortedHz[at - 1])) * durationS < 1.4)
                .count();
        return 2 * crowded <= sortedHz.length;
    }

    boolean isAsked() {
        return !Double.isNaN(nominalHz);
    }

    boolean mayBeAt(double otherHz) {
        return !isAsked() || Math.abs(otherHz / nominalHz - 1) <= ClockError.LARGEST;
    }

    Line at(double otherHz) {
        return new Line(otherHz, nominalHz);
    }
}
