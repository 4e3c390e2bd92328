package cellfarm.analysis.soc;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.util.Arrays;

/** What the current has done to the circuit, which is the same under every hypothesis. It is saved as JSON. */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class Load {
    /** The charge, in SoC, that takes a cell from one OCV curve halfway to the other. */
    private static final double HYSTERESIS_SOC = 0.05;

    private static final double RECENT_S = 300;
    private static final double GAP_S = 300;
    private static final double GAP_C_RATE = 0.3;

    /** The current through each branch's resistor. */
    private double[] branchesA = {};

    double timeS;
    double netAh;
    private double lastStepS;
    /** The side of the hysteresis, had the cell begun on the discharge curve, or on the charge curve. */
    double lowestSide = -1;

    double highestSide = 1;
    double coldFactor = 1;
    /** The mean square of the current of late. */
    double recentA2;

    // Sums over the samples since the last correction.
    double[] sumBranchesA = {};
    double sumVoltageV;
    double sumNetAh;
    int samples;
    double fromTimeS;
    double fromNetAh;
    double passedAh;
    double unloggedSoc;

    void start(EquivalentCell cell, Observation first) {
        branchesA = new double[cell.branches().size()];
        sumBranchesA = new double[branchesA.length];
        Arrays.setAll(branchesA, at -> cell.branches().get(at).slow() ? 0 : first.currentA());
        timeS = first.timeS();
        netAh = first.netAh();
        recentA2 = first.currentA() * first.currentA();
        clearSums();
    }

    void add(EquivalentCell cell, Observation sample) {
        double stepS = Math.max(0, sample.timeS() - timeS);
        double movedAh = sample.netAh() - netAh;
        for (int at = 0; at < branchesA.length; at++) {
            double tauS = cell.branches().get(at).tauS();
            double driveA = Observation.driveA(tauS, stepS, movedAh, sample.currentA());
            branchesA[at] += (driveA - branchesA[at]) * Branch.settled(tauS, stepS);
            sumBranchesA[at] += branchesA[at];
        }
        if (stepS > GAP_S && stepS > 10 * lastStepS && lastStepS > 0) {
            unloggedSoc = Math.min(0.3, unloggedSoc + GAP_C_RATE * stepS / 3600);
        }
        double turn = movedAh / cell.capacityAh() / HYSTERESIS_SOC;
        lowestSide = Math.max(-1, Math.min(1, lowestSide + turn));
        highestSide = Math.max(-1, Math.min(1, highestSide + turn));
        recentA2 += (sample.currentA() * sample.currentA() - recentA2) * Math.min(1, stepS / RECENT_S);
        passedAh += Math.abs(movedAh);
        sumVoltageV += sample.voltageV();
        sumNetAh += sample.netAh();
        samples++;
        lastStepS = stepS > 0 ? stepS : lastStepS;
        timeS += stepS;
        netAh = sample.netAh();
    }

    /** The mean drop across the slow branches, or across the others, since the last correction. */
    double dropV(EquivalentCell cell, double soc, boolean slow) {
        double sumV = 0;
        for (int at = 0; at < sumBranchesA.length; at++) {
            Branch branch = cell.branches().get(at);
            sumV += branch.slow() == slow ? branch.resistanceOhm().at(soc) * sumBranchesA[at] : 0;
        }
        return coldFactor * sumV / samples;
    }

    void clearSums() {
        Arrays.fill(sumBranchesA, 0);
        sumVoltageV = 0;
        sumNetAh = 0;
        samples = 0;
        fromTimeS = timeS;
        fromNetAh = netAh;
        passedAh = 0;
        unloggedSoc = 0;
    }
}
