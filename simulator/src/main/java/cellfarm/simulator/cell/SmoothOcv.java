package cellfarm.simulator.cell;

import cellfarm.core.cell.OcvCurve;
import java.util.Arrays;

/**
 * A monotone cubic through a type's rested voltages (Fritsch and Butland, 1984), continued past both ends with a
 * growing slope, so that overcharge and over-discharge run into the limits.
 */
final class SmoothOcv {
    // In cell voltages per SoC²: 2 % of overcharge adds 0.4 % of voltage, 2 % of over-discharge takes 4 %.
    private static final double OVERCHARGE_BEND = 10;
    private static final double OVERDISCHARGE_BEND = 100;

    private final double[] socs;
    private final double[] voltagesV;
    private final double[] slopesV;
    private final int last;

    SmoothOcv(OcvCurve curve) {
        socs = curve.socs().stream().mapToDouble(Double::doubleValue).toArray();
        voltagesV = curve.voltagesV().stream().mapToDouble(Double::doubleValue).toArray();
        last = socs.length - 1;
        slopesV = new double[socs.length];
        slopesV[0] = secantV(0);
        slopesV[last] = secantV(last - 1);
        for (int i = 1; i < last; i++) {
            double before = socs[i] - socs[i - 1];
            double after = socs[i + 1] - socs[i];
            slopesV[i] =
                    3 * (before + after) / ((2 * after + before) / secantV(i - 1) + (after + 2 * before) / secantV(i));
        }
    }

    double voltageV(double soc) {
        if (soc <= socs[0] || soc >= socs[last]) {
            int end = soc <= socs[0] ? 0 : last;
            double past = soc - socs[end];
            return voltagesV[end] + past * (slopesV[end] + bendV(end) * Math.abs(past));
        }
        int i = segment(soc);
        double share = (soc - socs[i]) / (socs[i + 1] - socs[i]);
        return voltagesV[i] + (soc - socs[i]) * (slopesV[i] + share * (squareV(i) + share * cubeV(i)));
    }

    /** Volts per unit of SoC; always above zero. */
    double slopeV(double soc) {
        if (soc <= socs[0] || soc >= socs[last]) {
            int end = soc <= socs[0] ? 0 : last;
            return slopesV[end] + 2 * bendV(end) * Math.abs(soc - socs[end]);
        }
        int i = segment(soc);
        double share = (soc - socs[i]) / (socs[i + 1] - socs[i]);
        return slopesV[i] + share * (2 * squareV(i) + 3 * share * cubeV(i));
    }

    private int segment(double soc) {
        int found = Arrays.binarySearch(socs, soc);
        return found >= 0 ? found : -found - 2;
    }

    private double bendV(int end) {
        return voltagesV[last] * (end == 0 ? OVERDISCHARGE_BEND : OVERCHARGE_BEND);
    }

    private double secantV(int i) {
        return (voltagesV[i + 1] - voltagesV[i]) / (socs[i + 1] - socs[i]);
    }

    private double squareV(int i) {
        return 3 * secantV(i) - 2 * slopesV[i] - slopesV[i + 1];
    }

    private double cubeV(int i) {
        return slopesV[i] + slopesV[i + 1] - 2 * secantV(i);
    }
}
