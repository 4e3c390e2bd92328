package cellfarm.analysis.impedance;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The functions of time that a record is fitted with, in column order: Legendre polynomials for drift, decays for a
 * start transient, then a cosine and a sine for each tone.
 */
final class Basis {
    static final int POLYNOMIALS = 6;
    private static final double[] DECAYS_PER_RECORD = {6, 15, 40, 100, 250, 600};
    static final int FIRST_TONE = POLYNOMIALS + DECAYS_PER_RECORD.length;
    private static final double DECAYED = 18;
    private static final double SERIES_REACH = 0.02;
    private static final int TABLE_SIZE = 1024;
    private static final double[] SINES = IntStream.range(0, TABLE_SIZE)
            .mapToDouble(step -> Math.sin(2 * Math.PI * step / TABLE_SIZE))
            .toArray();

    private final double durationS;
    private final double[] frequenciesHz;

    Basis(double durationS, double[] frequenciesHz) {
        this.durationS = durationS;
        this.frequenciesHz = frequenciesHz;
    }

    static int cosineOf(int tone) {
        return FIRST_TONE + 2 * tone;
    }

    int tones() {
        return frequenciesHz.length;
    }

    int columns() {
        return cosineOf(tones());
    }

    double frequencyHz(int tone) {
        return frequenciesHz[tone];
    }

    /** The square root of the Hann window. */
    double rootTaper(double timeS) {
        return sine(timeS / durationS / 2);
    }

    /** Writes each function's values at the first {@code rows} times, which never fall. */
    void evaluate(double[] timesS, int rows, double[][] columns) {
        double perS = 1 / durationS;
        for (int row = 0; row < rows; row++) {
            columns[0][row] = 1;
            columns[1][row] = 2 * timesS[row] * perS - 1;
        }
        for (int degree = 2; degree < POLYNOMIALS; degree++) {
            double rise = (2.0 * degree - 1) / degree;
            double fall = (degree - 1.0) / degree;
            for (int row = 0; row < rows; row++) {
                columns[degree][row] =
                        rise * columns[1][row] * columns[degree - 1][row] - fall * columns[degree - 2][row];
            }
        }
        for (int column = POLYNOMIALS; column < FIRST_TONE; column++) {
            if (hasDecayed(column, timesS[0])) {
                Arrays.fill(columns[column], 0);
                continue;
            }
            decay(perS * DECAYS_PER_RECORD[column - POLYNOMIALS], timesS, rows, columns[column]);
        }
        for (int tone = 0; tone < tones(); tone++) {
            tone(frequenciesHz[tone], timesS, rows, columns[cosineOf(tone)], columns[cosineOf(tone) + 1]);
        }
    }

    /** In a long record a block is so short that a few terms of the series about its start are exact to the last bits. */
    private static void decay(double perS, double[] timesS, int rows, double[] values) {
        double startS = timesS[0];
        if ((timesS[rows - 1] - startS) * perS > SERIES_REACH) {
            for (int row = 0; row < rows; row++) {
                values[row] = Math.exp(-timesS[row] * perS);
            }
            return;
        }
        double atStart = Math.exp(-startS * perS);
        for (int row = 0; row < rows; row++) {
            double x = (startS - timesS[row]) * perS;
            values[row] = atStart
                    * (1
                            + x
                                    * (1
                                            + x
                                                    * (1 / 2.0
                                                            + x
                                                                    * (1 / 6.0
                                                                            + x
                                                                                    * (1 / 24.0
                                                                                            + x
                                                                                                    * (1 / 120.0
                                                                                                            + x
                                                                                                                    * (1
                                                                                                                            / 720.0)))))));
        }
    }

    /** Whether a column is zero from this time on. */
    boolean hasDecayed(int column, double timeS) {
        return column >= POLYNOMIALS
                && column < FIRST_TONE
                && timeS / durationS * DECAYS_PER_RECORD[column - POLYNOMIALS] > DECAYED;
    }

    /** As {@link #sine}, with the cosine from the same look-up. */
    static void tone(double frequencyHz, double[] timesS, int rows, double[] cosines, double[] sines) {
        for (int row = 0; row < rows; row++) {
            double steps = frequencyHz * timesS[row] * TABLE_SIZE;
            long whole = (long) steps;
            double rest = (steps - (double) whole) * (2 * Math.PI / TABLE_SIZE);
            double half = rest * rest * 0.5;
            double restSine = rest * (1 - half * (1.0 / 3));
            double sine = SINES[(int) whole & (TABLE_SIZE - 1)];
            double cosine = SINES[((int) whole + TABLE_SIZE / 4) & (TABLE_SIZE - 1)];
            cosines[row] = cosine * (1 - half) - sine * restSine;
            sines[row] = sine * (1 - half) + cosine * restSine;
        }
    }

    /** The sine of so many turns to 1e-10, from a table: Math.sin would be most of a fit's cost. */
    static double sine(double turns) {
        double steps = turns * TABLE_SIZE;
        long whole = (long) steps;
        double rest = (steps - (double) whole) * (2 * Math.PI / TABLE_SIZE);
        double half = rest * rest * 0.5;
        return SINES[(int) (whole & (TABLE_SIZE - 1))] * (1 - half)
                + SINES[(int) ((whole + TABLE_SIZE / 4) & (TABLE_SIZE - 1))] * rest * (1 - half * (1.0 / 3));
    }
}
