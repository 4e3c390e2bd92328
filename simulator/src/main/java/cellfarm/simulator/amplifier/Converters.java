package cellfarm.simulator.amplifier;

import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.SplittableRandom;

/** The unit's converters: their scales, noise and clipping, and the data line that carries their counts. */
final class Converters {
    static final int FULL_SCALE = 8_388_607;
    static final double V_PER_COUNT = 5.6 / FULL_SCALE;
    static final double A_PER_COUNT = 50.0 / FULL_SCALE;

    private static final int TEMPERATURE_FULL_SCALE = 4095;
    /** An LM335's 10 mV/K, behind a divider of 0.75, against a reference of 3.3 V. */
    private static final double COUNTS_PER_K = 0.01 * 0.75 / 3.3 * TEMPERATURE_FULL_SCALE;

    private static final double NOISE_V = 36.5e-6;
    private static final double NOISE_A = 343e-6;
    private static final double NOISE_K = 1 / COUNTS_PER_K;

    private final SplittableRandom random;
    private final byte[] line = ("D" + "0".repeat(8 + 8 + 5 * 4) + "\n").getBytes(StandardCharsets.US_ASCII);

    Converters(SplittableRandom random) {
        this.random = random;
    }

    static int voltageCounts(double voltageV) {
        return clip(voltageV / V_PER_COUNT, -FULL_SCALE, FULL_SCALE);
    }

    static int currentCounts(double currentA) {
        return clip(currentA / A_PER_COUNT, -FULL_SCALE, FULL_SCALE);
    }

    static int temperatureCounts(double temperatureC) {
        return clip((temperatureC + 273.15) * COUNTS_PER_K, 0, TEMPERATURE_FULL_SCALE);
    }

    private static int clip(double counts, int lowest, int highest) {
        return (int) Math.max(lowest, Math.min(highest, Math.round(counts)));
    }

    /** A noisy data line, in an array that the next call overwrites. */
    byte[] dataLine(double voltageV, double currentA, double heatSinkC, double cellC, Set<HardwareFault> faults) {
        if (!faults.contains(HardwareFault.FROZEN_VOLTAGE)) {
            put(1, 8, voltageCounts(voltageV + NOISE_V * random.nextGaussian()));
        }
        if (!faults.contains(HardwareFault.FROZEN_CURRENT)) {
            put(9, 8, currentCounts(currentA + NOISE_A * random.nextGaussian()));
        }
        for (int sensor = 0; sensor < 5; sensor++) {
            if (sensor == 1 && faults.contains(HardwareFault.LOST_TEMPERATURE)) {
                put(17 + 4 * sensor, 4, 0);
                continue;
            }
            if (sensor == 1 && faults.contains(HardwareFault.FROZEN_TEMPERATURE)) {
                continue;
            }
            double temperatureC = sensor == 0 ? heatSinkC : cellC;
            put(17 + 4 * sensor, 4, temperatureCounts(temperatureC + NOISE_K * random.nextGaussian()));
        }
        return line;
    }

    private void put(int start, int width, int counts) {
        int digits = Math.abs(counts);
        for (int i = start + width - 1; i >= start; i--) {
            line[i] = (byte) ('0' + digits % 10);
            digits /= 10;
        }
        if (counts < 0) {
            line[start] = '-';
        }
    }
}
