package cellfarm.analysis.relaxation;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Divides a distribution into its peaks. */
final class Peaks {
    /** A valley above this share of the lower summit is a ripple on one peak. */
    private static final double SHALLOW = 0.8;
    /** A peak below this share of the resistance within the band is a shoulder of its neighbour, or noise. */
    private static final double SLIGHT = 0.03;

    private Peaks() {}

    static List<Peak> in(double[] tausS, double[] ohms, Spectrum spectrum) {

        double slightOhm = Math.max(
                SLIGHT
                        * IntStream.range(0, ohms.length)
                                .filter(at -> isInBand(tausS[at], spectrum))
                                .mapToDouble(at -> ohms[at])
                                .sum(),
                1e-3
                        * spectrum.points().stream()
                                .mapToDouble(SpectrumPoint::magnitudeOhm)
                                .min()
                                .orElseThrow());
        List<Hill> hills = hills(ohms);
        for (int at = hills.size() - 1; at > 0; at--) {
            Hill left = hills.get(at - 1);
            Hill right = hills.get(at);
            if (ohms[right.from()] > SHALLOW * Math.min(ohms[left.summit()], ohms[right.summit()])) {
                hills.set(
                        at - 1,
                        (ohms[left.summit()] > ohms[right.summit()] ? left : right)
                                .with(left)
                                .with(right));
                hills.remove(at);
            }
        }
        while (!hills.isEmpty()) {
            Hill least = Collections.min(hills, Comparator.comparingDouble(Hill::ohm));
            if (least.ohm() >= slightOhm) {
                break;
            }
            hills.remove(least);
            IntStream.range(0, hills.size())
                    .boxed()
                    .min(Comparator.comparingInt(at -> Math.abs(hills.get(at).summit() - least.summit())))
                    .ifPresent(at -> hills.set(at, hills.get(at).with(least)));
        }
        return hills.stream()
                .map(hill -> {
                    double tauS = centreS(hill, tausS, ohms);
                    return new Peak(tauS, hill.ohm(), isInBand(tauS, spectrum));
                })
                .toList();
    }

    static boolean isInBand(double tauS, Spectrum spectrum) {
        double frequencyHz = 1 / (2 * Math.PI * tauS);
        return frequencyHz >= spectrum.lowestHz() && frequencyHz <= spectrum.highestHz();
    }

    private static List<Hill> hills(double[] ohms) {
        List<Hill> hills = new ArrayList<>();
        int from = 0;
        int summit = 0;
        for (int at = 1; at <= ohms.length; at++) {
            if (at == ohms.length || (at + 1 < ohms.length && ohms[at] <= ohms[at - 1] && ohms[at] < ohms[at + 1])) {
                hills.add(
                        new Hill(from, at, summit, Arrays.stream(ohms, from, at).sum()));
                from = at;
                summit = at;
            } else if (ohms[at] > ohms[summit]) {
                summit = at;
            }
        }
        return hills;
    }

    /** The centre of the part above half height, which is finer than the grid. */
    private static double centreS(Hill hill, double[] tausS, double[] ohms) {
        double sum = 0;
        double moment = 0;
        for (int at = hill.from(); at < hill.to(); at++) {
            double above = Math.max(0, ohms[at] - ohms[hill.summit()] / 2);
            sum += above;
            moment += above * Math.log(tausS[at]);
        }
        return Math.exp(moment / sum);
    }

    private record Hill(int from, int to, int summit, double ohm) {
        Hill with(Hill other) {
            boolean same = other.from >= from && other.to <= to;
            return same ? this : new Hill(Math.min(from, other.from), Math.max(to, other.to), summit, ohm + other.ohm);
        }
    }
}
