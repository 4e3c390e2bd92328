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
                .map(frequencyHz -> new BigDecimal(frequencyHz, new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString())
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
        MOVED("the current's tone is over 0.1 % away from {}; its point has the measured frequency");

        private final String text;

        Kind(String text) {
            this.text = text;
        }
    }
}
