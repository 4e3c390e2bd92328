package cellfarm.orchestrator.chamber;

import cellfarm.core.units.Dimension;

/** Set points are kept to a tenth of a kelvin, so that equal wishes are equal numbers. */
final class Degrees {
    private Degrees() {}

    static double rounded(double temperatureC) {
        return Math.round(10 * temperatureC) / 10.0;
    }

    static String text(double temperatureC) {
        return Dimension.TEMPERATURE.format(rounded(temperatureC));
    }
}
