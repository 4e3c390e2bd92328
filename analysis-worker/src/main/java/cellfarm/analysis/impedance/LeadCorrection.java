package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.complex.Complex;

/** What the leads and the fixture add to every impedance: a shunt's measured spectrum less its known resistance. */
public final class LeadCorrection {
    private final NavigableMap<Double, ImpedancePoint> leads = new TreeMap<>();

    public LeadCorrection(List<ImpedancePoint> shunt, double shuntOhm) {
        if (shunt.isEmpty()) {
            throw new IllegalArgumentException("the shunt's spectrum has no points");
        }
        shunt.forEach(point ->
                leads.put(point.frequencyHz(), point.with(point.impedanceOhm().subtract(shuntOhm), point.sigmaOhm())));
    }

    public Estimate apply(Estimate measured) {
        return apply(measured, true);
    }

    /** Where the measurement cannot show inductance, as with a staircase alone, only resistance is taken off. */
    public Estimate apply(Estimate measured, boolean showsInductance) {
        Warnings warnings = new Warnings();
        List<ImpedancePoint> points = new ArrayList<>();
        for (ImpedancePoint point : measured.points()) {
            ImpedancePoint lead = leadAt(point.frequencyHz());
            points.add(point.with(
                    point.impedanceOhm().subtract(new Complex(lead.realOhm(), showsInductance ? lead.imagOhm() : 0)),
                    Math.hypot(point.sigmaOhm(), lead.sigmaOhm())));
            if (point.frequencyHz() > 1.1 * leads.lastKey()) {
                warnings.add(Warnings.Kind.BEYOND_SHUNT, point.frequencyHz());
            }
        }
        return new Estimate(List.copyOf(points), measured.warnings(), measured.distortion())
                .withWarnings(warnings.toList());
    }

    /** Straight lines in frequency, which are exact for a resistance and an inductance. */
    private ImpedancePoint leadAt(double frequencyHz) {
        Map.Entry<Double, ImpedancePoint> below = leads.floorEntry(frequencyHz);
        Map.Entry<Double, ImpedancePoint> above = leads.higherEntry(frequencyHz);
        if (below == null || above == null) {
            ImpedancePoint end = (below == null ? leads.firstEntry() : below).getValue();
            double ratio = frequencyHz / end.frequencyHz();
            return end.with(new Complex(end.realOhm(), end.imagOhm() * ratio), end.sigmaOhm() * Math.max(1, ratio));
        }
        double share = (frequencyHz - below.getKey()) / (above.getKey() - below.getKey());
        ImpedancePoint low = below.getValue();
        ImpedancePoint high = above.getValue();
        return low.with(
                low.impedanceOhm().multiply(1 - share).add(high.impedanceOhm().multiply(share)),
                Math.hypot((1 - share) * low.sigmaOhm(), share * high.sigmaOhm()));
    }
}
