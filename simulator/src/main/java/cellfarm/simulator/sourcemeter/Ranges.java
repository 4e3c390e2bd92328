package cellfarm.simulator.sourcemeter;

import java.util.List;

/** A model's ranges. Each reaches 5 % past its name, and the highest of one quantity excludes the highest of the other. */
record Ranges(
        String model, List<Double> currentsA, List<Double> voltagesV, double fullCurrentUpToV, double atHighVoltageA) {
    static final double REACH = 1.05;

    private static final List<Double> LOW_A = List.of(1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0);
    private static final List<Double> TO_3_A = List.of(1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0, 3.0);

    static final List<Ranges> ALL = List.of(
            new Ranges("2400", LOW_A, List.of(0.2, 2.0, 20.0, 200.0), 20, 0.1),
            new Ranges("2401", LOW_A, List.of(0.2, 2.0, 20.0), 20, 1),
            new Ranges(
                    "2410", List.of(1e-6, 1e-5, 1e-4, 1e-3, 2e-2, 0.1, 1.0), List.of(0.2, 2.0, 20.0, 1000.0), 20, 0.02),
            new Ranges("2420", TO_3_A, List.of(0.2, 2.0, 20.0, 60.0), 20, 1),
            new Ranges("2425", TO_3_A, List.of(0.2, 2.0, 20.0, 100.0), 20, 1),
            new Ranges("2430", TO_3_A, List.of(0.2, 2.0, 20.0, 100.0), 20, 1),
            new Ranges("2440", List.of(1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0, 5.0), List.of(0.2, 2.0, 10.0, 40.0), 10, 1));

    static Ranges of(String model) {
        return ALL.stream()
                .filter(ranges -> ranges.model.equals(model))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no model " + model));
    }

    double currentRangeA(double valueA) throws ScpiError {
        return lowest(currentsA, valueA);
    }

    double voltageRangeV(double valueV) throws ScpiError {
        return lowest(voltagesV, valueV);
    }

    void requirePower(double rangeV, double rangeA) throws ScpiError {
        if (rangeV > fullCurrentUpToV && rangeA > atHighVoltageA) {
            throw new ScpiError(826, "Attempt to exceed power limit");
        }
    }

    private static double lowest(List<Double> ranges, double value) throws ScpiError {
        for (double range : ranges) {
            if (Math.abs(value) <= REACH * range * (1 + 1e-9)) {
                return range;
            }
        }
        throw ScpiError.outOfRange();
    }
}
