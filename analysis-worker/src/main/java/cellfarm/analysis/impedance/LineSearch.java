package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Works out which tones the current holds: fit, add the peaks of what is left, refine the frequencies, and again. A
 * long record is searched in ever longer beginnings, so that no spectrum outgrows its grid.
 */
final class LineSearch {
    static final int MOST_FOUND = 256;
    private static final int ROUNDS = 4;
    private static final int REFINEMENTS = 8;
    private static final double CYCLES_TO_JOIN = 3;
    /** Later, longer beginnings add only tones that were too slow for the one before. */
    private static final double SLOW_CYCLES = 80;

    private final boolean findsAll;
    private final List<Line> lines = new ArrayList<>();
    private Span span;

    private LineSearch(Span span, boolean findsAll) {
        this.span = span;
        this.findsAll = findsAll;
    }

    /** The asked tones at their true frequencies and those that would disturb them; with none asked, all tones. */
    static List<Line> in(Span record, List<Double> nominalHz) {
        LineSearch search = new LineSearch(record.opening(), nominalHz.isEmpty());
        List<Double> waitingHz = new ArrayList<>(nominalHz);
        while (true) {
            boolean whole = search.span.count() == record.count();
            List<Double> joiningHz = waitingHz.stream()
                    .filter(frequencyHz -> whole || frequencyHz * search.span.durationS() >= CYCLES_TO_JOIN)
                    .toList();
            waitingHz.removeAll(joiningHz);
            search.extend(joiningHz, whole ? 1 : CYCLES_TO_JOIN);
            if (whole) {
                search.trySlowTone();
                return search.lines;
            }
            search.span = record.after(search.span);
        }
    }

    /** A lone tone, moved onto the current's. */
    static Line refined(Span span, Line line) {
        LineSearch search = new LineSearch(span, false);
        search.lines.add(line);
        search.refine();
        return search.lines.get(0);
    }

    private void extend(List<Double> joiningHz, double fewestCycles) {
        ToneFit fit = refine();
        if (!joiningHz.isEmpty()) {
            double[] nominalHz =
                    joiningHz.stream().mapToDouble(Double::doubleValue).toArray();
            double factor = ClockError.factor(new Residuals(fit), nominalHz, span.durationS());
            joiningHz.forEach(frequencyHz -> join(Line.asked(frequencyHz).at(frequencyHz * factor)));
            fit = refine();
        }
        for (int round = 0; round < ROUNDS; round++) {
            int before = lines.size();
            addPeaks(fit, fewestCycles);
            if (lines.size() == before) {
                break;
            }
            fit = refine();
            if (prune(fit)) {
                fit = refine();
            }
            if (lines.size() <= before && round > 0) {
                break;
            }
        }
    }

    /** A tone of about one cycle passes for drift and shows no peak, yet a multisine may be played for just one. */
    private void trySlowTone() {
        if (!findsAll || lines.isEmpty() || lines.size() > MOST_FOUND / 4) {
            return;
        }
        ToneFit before = fit();
        if (IntStream.range(1, Basis.POLYNOMIALS)
                .allMatch(degree -> Math.abs(before.currentCoefficient(degree)) < 0.02 * before.strongestA())) {
            return;
        }
        List<Line> kept = List.copyOf(lines);
        double binHz = 1 / span.durationS();
        lines.removeIf(line -> line.frequencyHz() < 1.6 * binHz);
        lines.add(Line.found(1.1 * binHz));
        refine();
        extend(List.of(), 1);
        if (!(fit().unexplainedA() < 0.3 * before.unexplainedA())) {
            lines.clear();
            lines.addAll(kept);
        }
    }

    /** A shorter beginning may have found the tone already, and two lines on one tone would share its current. */
    private void join(Line asked) {
        Optional<Line> found = lines.stream()
                .filter(line -> !line.isAsked() && asked.mayBeAt(line.frequencyHz()))
                .min(Comparator.comparingDouble(line -> Math.abs(line.frequencyHz() - asked.frequencyHz())));
        found.ifPresent(lines::remove);
        lines.add(found.map(line -> asked.at(line.frequencyHz())).orElse(asked));
    }

    private ToneFit fit() {
        return ToneFit.of(span, Line.frequenciesHz(lines), Line.allowTaper(lines, span.durationS()));
    }

    /** Gauss-Newton on every frequency, from the current alone. */
    private ToneFit refine() {
        ToneFit fit = fit();
        double binHz = 1 / span.durationS();
        Complex[] phasorsA = new Complex[lines.size()];
        Arrays.setAll(phasorsA, fit::currentA);
        boolean moved = false;
        for (int pass = 0; pass < REFINEMENTS && span.count() > 4L * lines.size() && !lines.isEmpty(); pass++) {
            ToneFit sloped = ToneFit.withSlopes(span, Line.frequenciesHz(lines), fit.tapered, phasorsA);
            double largestHz = 0;
            for (int tone = 0; tone < lines.size(); tone++) {
                Line line = lines.get(tone);
                double stepHz = Math.max(-0.4 * binHz, Math.min(0.4 * binHz, sloped.frequencyStepHz(tone)));
                double nextHz = line.frequencyHz() + stepHz;
                if (!line.mayBeAt(nextHz) || nextHz < 0.5 * binHz) {
                    stepHz = 0;
                }
                lines.set(tone, line.at(line.frequencyHz() + stepHz));
                // The step turns about the middle of the record, and phases count from its start.
                phasorsA[tone] = sloped.currentA(tone).multiply(new Complex(0, -Math.PI * stepHz / binHz).exp());
                largestHz = Math.max(largestHz, Math.abs(stepHz));
            }
            moved |= largestHz > 0;
            if (largestHz < 1e-3 * binHz) {
                break;
            }
        }
        return moved ? fit() : fit;
    }

    private void addPeaks(ToneFit fit, double fewestCycles) {
        Residuals residuals = new Residuals(fit);
        double mostCycles = span.count() > Span.HEAD_SAMPLES ? SLOW_CYCLES : Double.POSITIVE_INFINITY;
        List<Residuals.Peak> peaks = residuals.peaks().stream()
                .filter(peak -> peak.frequencyHz() * span.durationS() >= fewestCycles
                        && peak.frequencyHz() * span.durationS() <= mostCycles)
                .toList();
        if (peaks.isEmpty()) {
            return;
        }
        // Weaker peaks may be side lobes: they wait for a later round.
        double leastA = Math.max(0.06 * peaks.get(0).amplitudeA(), (findsAll ? 0.01 : 0.001) * fit.strongestA());
        // A PRBS leaves no floor between its lines to compare them with. Pruning judges those.
        boolean mayBeComb = lines.isEmpty() && span.count() < Span.HEAD_SAMPLES;
        if (!fit.leavesExcitation() && !mayBeComb) {
            leastA = Math.max(leastA, 5 * residuals.medianAmplitudeA());
        }
        long room = Math.min(
                MOST_FOUND - lines.stream().filter(line -> !line.isAsked()).count(),
                span.count() / 4 - lines.size() - 3);
        long keptForNear = Math.min(MOST_FOUND / 2, span.count() / 16);
        for (boolean near : new boolean[] {true, false}) {
            for (Residuals.Peak peak : peaks) {
                if (room > (near ? 0 : keptForNear)
                        && peak.amplitudeA() > leastA
                        && (!near || isNearWanted(peak.frequencyHz(), residuals))
                        && isClear(peak.frequencyHz(), residuals)) {
                    lines.add(Line.found(peak.frequencyHz()));
                    room--;
                }
            }
        }
    }

    /** A tone near an asked one, or near the drift, leaks even through the taper, so it gets its place first. */
    private boolean isNearWanted(double frequencyHz, Residuals residuals) {
        double reachHz = (Residuals.NEAR_BINS + 3) / span.durationS();
        return findsAll
                || frequencyHz < reachHz
                || lines.stream()
                        .filter(Line::isAsked)
                        .anyMatch(line -> line.mayBeAt(frequencyHz)
                                || Math.abs(residuals.aliasHz(line.frequencyHz()) - frequencyHz) < reachHz);
    }

    private boolean isClear(double frequencyHz, Residuals residuals) {
        return lines.stream()
                .allMatch(
                        line -> Math.abs(residuals.aliasHz(line.frequencyHz()) - frequencyHz) * span.durationS() > 0.9);
    }

    /** Drops found lines that are noise, and moves an asked line that holds nothing onto the nearest that may be it. */
    private boolean prune(ToneFit fit) {
        Residuals residuals = new Residuals(fit);
        List<Line> dropped = new ArrayList<>();
        for (int tone = 0; tone < lines.size(); tone++) {
            if (!lines.get(tone).isAsked() && !ImpedanceEstimator.isExcited(fit, residuals, tone)) {
                dropped.add(lines.get(tone));
            }
        }
        for (int tone = 0; tone < lines.size(); tone++) {
            Line line = lines.get(tone);
            double amplitudeA = fit.currentA(tone).abs();
            Optional<Line> stronger = IntStream.range(0, lines.size())
                    .filter(other -> line.isAsked() && fit.currentA(other).abs() > 20 * amplitudeA)
                    .mapToObj(lines::get)
                    .filter(other -> !other.isAsked() && !dropped.contains(other) && line.mayBeAt(other.frequencyHz()))
                    .min(Comparator.comparingDouble(other -> Math.abs(other.frequencyHz() - line.frequencyHz())));
            if (stronger.isPresent()) {
                lines.set(tone, line.at(stronger.get().frequencyHz()));
                dropped.add(stronger.get());
            }
        }
        return lines.removeAll(dropped);
    }
}
