package cellfarm.analysis.prbs;

import cellfarm.analysis.impedance.SampleSource;

/** Whole periods of one sequence: the samples after {@code fromS} and up to {@code toS}. */
public record Periods(double fromS, double toS, int count, double clockHz) {
    SampleSource of(SampleSource samples) {
        return sink -> samples.forEach((timeS, voltageV, currentA) -> {
            if (timeS > fromS && timeS <= toS) {
                sink.accept(timeS - fromS, voltageV, currentA);
            }
        });
    }

    /** For a time counted from {@code fromS}. */
    int indexAt(double timeS) {
        return (int) Math.min(count - 1, Math.ceil(timeS / (toS - fromS) * count - 1e-9) - 1);
    }
}
