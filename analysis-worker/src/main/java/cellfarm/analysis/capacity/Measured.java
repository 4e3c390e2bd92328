package cellfarm.analysis.capacity;

import java.util.Arrays;

/** A value and its standard deviation. */
public record Measured(double value, double sigma) {
    /** A value whose independent errors add in quadrature. */
    public static Measured of(double value, double... errors) {
        return new Measured(
                value,
                Math.sqrt(Arrays.stream(errors).map(error -> error * error).sum()));
    }

    public Measured times(double factor) {
        return new Measured(value * factor, sigma * factor);
    }
}
