package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A frequency that is not excited, and on which a non-linear cell would answer. */
record EmptyLine(double frequencyHz, boolean even) {
    /** A line with more than this share of a tone's current is not empty. */
    static final double MOST_CURRENT_SHARE = 0.1;

    private static final int TONES_MIXED = 12;
    private static final int MOST_OF_AN_ORDER = 32;

    static double[] frequenciesHz(List<EmptyLine> lines) {
        return lines.stream().mapToDouble(EmptyLine::frequencyHz).toArray();
    }

    /**
     * The harmonics and mixing products of second and third order that the record can tell from the tones and from
     * drift. In an odd multisine these are the even lines and the odd ones left out.
     *
     * @param tonesHz strongest first
     */
    static List<EmptyLine> productsOf(double[] tonesHz, Span span) {
        List<Double> evenHz = new ArrayList<>();
        List<Double> oddHz = new ArrayList<>();
        for (int tone = 0; tone < Math.min(TONES_MIXED, tonesHz.length); tone++) {
            for (int other = tone; other >= 0; other--) {
                for (int sign : new int[] {1, -1}) {
                    evenHz.add(Math.abs(tonesHz[tone] + sign * tonesHz[other]));
                    oddHz.add(Math.abs(2 * tonesHz[tone] + sign * tonesHz[other]));
                    oddHz.add(Math.abs(2 * tonesHz[other] + sign * tonesHz[tone]));
                }
            }
        }
        List<Double> takenHz = new ArrayList<>();
        Arrays.stream(tonesHz).forEach(frequencyHz -> takenHz.add(aliasHz(frequencyHz, span)));
        List<EmptyLine> lines = new ArrayList<>();
        for (boolean even : new boolean[] {true, false}) {
            int most = lines.size() + MOST_OF_AN_ORDER;
            for (double frequencyHz : even ? evenHz : oddHz) {
                double aliasHz = aliasHz(frequencyHz, span);
                if (lines.size() < most
                        && aliasHz * span.durationS() > 2.5
                        && takenHz.stream().allMatch(taken -> Math.abs(taken - aliasHz) * span.durationS() > 0.9)) {
                    takenHz.add(aliasHz);
                    lines.add(new EmptyLine(frequencyHz, even));
                }
            }
        }
        return lines;
    }

    private static double aliasHz(double frequencyHz, Span span) {
        return Math.abs(Math.IEEEremainder(frequencyHz, 1 / span.intervalS()));
    }
}
