package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** Estimates each burst of a stepped sweep on its own. */
final class SteppedSines {
    /** The rms current that one sine may leave, against its amplitude. */
    private static final double MOST_IMPURITY = 0.07;

    private SteppedSines() {}

    /** Empty when the record is no such sweep. {@code steady} estimates one tone in one stretch. */
    static Optional<Estimate> in(Span record, List<Double> askedHz, BiFunction<Span, Line, Estimate> steady) {
        List<Bursts.Burst> bursts = Bursts.in(record);
        List<ImpedancePoint> points = new ArrayList<>();
        Set<String> notes = new LinkedHashSet<>();
        Warnings warnings = new Warnings();
        List<Double> missingHz = new ArrayList<>(askedHz);
        int pure = 0;
        for (Bursts.Burst burst : bursts) {
            // The outer half cycles may belong to a neighbour.
            double trimS = burst.halfCycles() >= 10 ? 0.5 / burst.frequencyHz() : 0;
            Span span = record.between(burst.fromS() + trimS, burst.toS() - trimS);
            Optional<Line> tone = toneOf(span, burst);
            if (tone.isEmpty()) {
                warnings.add(Warnings.Kind.UNSTEADY, burst.frequencyHz());
                continue;
            }
            pure++;
            Optional<Line> wanted = askedHz.isEmpty() ? tone : asAsked(tone.get(), askedHz, span);
            if (wanted.isPresent()) {
                missingHz.remove(wanted.get().nominalHz());
                Estimate part = steady.apply(span, wanted.get());
                points.addAll(part.points());
                notes.addAll(part.warnings());
            }
        }
        if (2 * pure <= bursts.size() || points.isEmpty()) {
            return Optional.empty();
        }
        missingHz.forEach(frequencyHz -> warnings.add(Warnings.Kind.NOT_EXCITED, frequencyHz));
        notes.addAll(warnings.toList());
        points.sort(Comparator.comparingDouble(ImpedancePoint::frequencyHz));
        return Optional.of(new Estimate(List.copyOf(points), List.copyOf(notes), null));
    }

    private static Optional<Line> toneOf(Span span, Bursts.Burst burst) {
        if (span.obstacle(1).isPresent()) {
            return Optional.empty();
        }
        Line tone = LineSearch.refined(span, Line.found(burst.frequencyHz()));
        ToneFit fit = ToneFit.of(span, new double[] {tone.frequencyHz()}, false);
        return fit.unexplainedA() < MOST_IMPURITY * fit.strongestA() ? Optional.of(tone) : Optional.empty();
    }

    /** The asked frequency that is this tone, or folds onto it. */
    private static Optional<Line> asAsked(Line tone, List<Double> askedHz, Span span) {
        double rateHz = 1 / span.intervalS();
        return askedHz.stream()
                .map(nominalHz -> {
                    double aliasHz = Math.IEEEremainder(nominalHz, rateHz);
                    return new Line(nominalHz - aliasHz + Math.copySign(tone.frequencyHz(), aliasHz), nominalHz);
                })
                .filter(line ->
                        Math.abs(line.frequencyHz() - line.nominalHz()) <= ClockError.LARGEST * tone.frequencyHz())
                .min(Comparator.comparingDouble(line -> Math.abs(line.frequencyHz() - line.nominalHz())));
    }
}
