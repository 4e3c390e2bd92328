package cellfarm.analysis.impedance;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects doubts about an estimate: one line for each kind, naming its frequencies. */
final class Warnings {
    private static final int MOST_NAMED = 6;

    private final List<String> general = new ArrayList<>();
    private final Map<Kind, List<Double>> frequenciesHz = new EnumMap<>(Kind.class);

    void add(String warning) {
        general.add(warning);
    }

    void add(Kind kind, double frequencyHz) {
        frequenciesHz.computeIfAbsent(kind, unused -> new ArrayList<>()).add(frequencyHz);
    }

    void judgeSignal(ImpedancePoint point) {
        if (point.sigmaOhm() > 0.02 * point.magnitudeOhm()) {
            add(Kind.POOR_SIGNAL, point.frequencyHz());
        }
    }

    void judgeClipping(String signal, long clipped, long samples) {
        if (clipped >= 5 && clipped > 0.01 * samples) {
            add("clipping: the " + signal + " is cut off at its extreme in " + 100 * clipped / samples
                    + " % of the samples; use less current or a wider range");
        }
    }

    void judgeDistortion(Distortion distortion, List<ImpedancePoint> tones) {
        if (distortion.isExcessive()) {
            add("distortion at "
                    + name(tones.stream().map(ImpedancePoint::frequencyHz).toList()) + ": "
                    + digits(distortion.totalPct(), 2)
                    + " % of the voltage is on lines without current, so the response is not linear; use less current");
        }
    }

    void judgeGaps(Span span) {
        if (span.longestGapS() > 20 * span.intervalS() && span.longestGapS() > 0.02 * span.durationS()) {
            add("gap: no samples for " + digits(span.longestGapS(), 3) + " s after " + digits(span.longestGapFromS(), 6)
                    + " s; the excitation is taken to have gone on");
        }
    }

    static String digits(double value, int digits) {
        return new BigDecimal(value, new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    List<String> toList() {
        return Stream.concat(
                        general.stream(),
                        frequenciesHz.entrySet().stream()
                                .map(entry -> entry.getKey().text.replace("{}", name(entry.getValue()))))
                .toList();
    }

    private static String name(List<Double> frequenciesHz) {
        String named = frequenciesHz.stream()
                .limit(MOST_NAMED)
                .map(frequencyHz -> digits(frequencyHz, 6))
                .collect(Collectors.joining(", "));
        int more = frequenciesHz.size() - MOST_NAMED;
        return named + " Hz" + (more > 0 ? " and " + more + " more" : "");
    }

    /** What can be wrong at a frequency. */
    enum Kind {
        NOT_EXCITED("no excitation at {}: the current holds nothing there above its noise, so there is no point"),
        UNRESOLVED("no point at {}: the record cannot tell it from drift, another tone or a multiple of half the"
                + " sample rate"),
        FEW_CYCLES("too few cycles at {}: with under two, drift may pass for signal; record for longer"),
        POOR_SIGNAL("poor signal at {}: sigma is over 2 % of the impedance; use more current or record for longer"),
        LEAKAGE("the Hann DFT at {} is over three sigma from least squares: drift or other tones leak into it"),
        UNSEEN("at {} the steps are too coarse to show the cell's inductance and fastest processes, and sigma is over"
                + " 2 %; measure there with sines"),
        BEYOND_SHUNT("the shunt was not measured as high as {}, so the correction for leads is extrapolated there"),
        UNSTEADY("no point for the sine near {}: it is too short, too distorted or not of one frequency"),
        MOVED("the current's tone is over 0.1 % away from {}; its point has the measured frequency");

        private final String text;

        Kind(String text) {
            this.text = text;
        }
    }
}
