package cellfarm.core.excitation;

import cellfarm.core.cell.CellType;
import java.util.Map;
import java.util.TreeMap;

/**
 * What magnitude of impedance to expect, for choosing amplitudes. It starts from the type's resistance and the slope of
 * its rested voltage, and is bent through every value that it is told.
 */
public final class ImpedanceGuess {
    private static final double SLOPE_SOC = 0.03;

    private final double resistanceOhm;
    private final double capacitanceF;
    private final TreeMap<Double, Double> factorsByHz = new TreeMap<>();

    public ImpedanceGuess(CellType type, double soc) {
        double middle = Math.max(SLOPE_SOC, Math.min(1 - SLOPE_SOC, soc));
        double riseV = type.ocv().voltageAtV(middle + SLOPE_SOC) - type.ocv().voltageAtV(middle - SLOPE_SOC);
        resistanceOhm = type.resistanceOhm();
        capacitanceF = 2 * SLOPE_SOC * type.capacityAh() * 3600 / riseV;
    }

    public void learn(double frequencyHz, double magnitudeOhm) {
        factorsByHz.put(frequencyHz, magnitudeOhm / plainOhm(frequencyHz));
    }

    public double magnitudeOhm(double frequencyHz) {
        Map.Entry<Double, Double> below = factorsByHz.floorEntry(frequencyHz);
        Map.Entry<Double, Double> above = factorsByHz.higherEntry(frequencyHz);
        if (below != null && above != null) {
            double share = Math.log(frequencyHz / below.getKey()) / Math.log(above.getKey() / below.getKey());
            return plainOhm(frequencyHz) * below.getValue() * Math.pow(above.getValue() / below.getValue(), share);
        }
        Map.Entry<Double, Double> nearest = below != null ? below : above;
        return plainOhm(frequencyHz) * (nearest == null ? 1 : nearest.getValue());
    }

    private double plainOhm(double frequencyHz) {
        return Math.hypot(resistanceOhm, 1 / (2 * Math.PI * frequencyHz * capacitanceF));
    }
}
