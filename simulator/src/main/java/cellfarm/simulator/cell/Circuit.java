package cellfarm.simulator.cell;

import java.util.List;
import java.util.function.DoubleSupplier;

/** L, R0 and arcs in series, as they are in a full cell at 25 °C. */
record Circuit(
        double inductanceH,
        Dependence inductanceDependence,
        double seriesOhm,
        Dependence seriesDependence,
        List<Arc> arcs) {

    Circuit grown(double seriesFactor, double arcFactor) {
        return new Circuit(
                inductanceH,
                inductanceDependence,
                seriesOhm * seriesFactor,
                seriesDependence,
                arcs.stream().map(arc -> arc.grown(arcFactor)).toList());
    }

    /** This circuit with R0 and each arc scaled by the next of the factors. */
    Circuit times(DoubleSupplier factors) {
        return new Circuit(
                inductanceH,
                inductanceDependence,
                seriesOhm * factors.getAsDouble(),
                seriesDependence,
                arcs.stream().map(arc -> arc.times(factors.getAsDouble())).toList());
    }
}
