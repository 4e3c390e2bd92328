package cellfarm.analysis.spectrum;

import java.util.Comparator;
import java.util.List;

/** One sweep. Its points keep the order in which they were given. */
public record Spectrum(String name, List<SpectrumPoint> points) {
    public Spectrum {
        points = List.copyOf(points);
        if (points.isEmpty()) {
            throw new IllegalArgumentException("the spectrum " + name + " has no points");
        }
    }

    /** The points from the lowest frequency to the highest. */
    public List<SpectrumPoint> rising() {
        return points.stream()
                .sorted(Comparator.comparingDouble(SpectrumPoint::frequencyHz))
                .toList();
    }

    public double lowestHz() {
        return points.stream().mapToDouble(SpectrumPoint::frequencyHz).min().orElseThrow();
    }

    public double highestHz() {
        return points.stream().mapToDouble(SpectrumPoint::frequencyHz).max().orElseThrow();
    }

    public double decades() {
        return Math.log10(highestHz() / lowestHz());
    }

    /** How many different frequencies were measured. */
    public int frequencies() {
        return (int) points.stream()
                .mapToDouble(SpectrumPoint::frequencyHz)
                .distinct()
                .count();
    }
}
