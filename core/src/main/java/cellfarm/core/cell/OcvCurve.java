package cellfarm.core.cell;

import java.util.List;

/** Rested voltage over state of charge, linear between points. Both lists rise strictly; SoC runs from 0 to 1. */
public record OcvCurve(List<Double> socs, List<Double> voltagesV) {
    public OcvCurve {
        socs = List.copyOf(socs);
        voltagesV = List.copyOf(voltagesV);
    }

    public double voltageAtV(double soc) {
        return interpolate(socs, voltagesV, soc);
    }

    public double socAt(double voltageV) {
        return interpolate(voltagesV, socs, voltageV);
    }

    private static double interpolate(List<Double> xs, List<Double> ys, double x) {
        int upper = 1;
        while (upper < xs.size() - 1 && xs.get(upper) < x) {
            upper++;
        }
        double share = (x - xs.get(upper - 1)) / (xs.get(upper) - xs.get(upper - 1));
        return ys.get(upper - 1) + Math.max(0, Math.min(1, share)) * (ys.get(upper) - ys.get(upper - 1));
    }
}
