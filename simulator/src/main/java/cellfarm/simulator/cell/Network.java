package cellfarm.simulator.cell;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * A circuit with the charge on its capacitors. Every update is the exact solution of τ dv/dt = R i − v for each pair,
 * so the length of a step does not matter.
 */
final class Network {
    // Values follow the state in steps of about 0.1 %, so that most time steps need no exponentials.
    private static final double RETUNE_SOC = 3e-4;
    private static final double RETUNE_K = 0.02;

    private Circuit circuit;
    private double contactOhm;
    private final double[] resistancesOhm;
    private final double[] timeConstantsS;
    private final double[] voltagesV;
    /** The share of the way to its final voltage that each pair goes in {@link #preparedS}. */
    private final double[] approaches;

    private double preparedS;
    private double tunedSoc = Double.POSITIVE_INFINITY;
    private double tunedC;
    private double seriesOhm;
    private double inductanceH;

    Network(Circuit circuit, double soc, double temperatureC) {
        this.circuit = circuit;
        int pairs = circuit.arcs().stream().mapToInt(arc -> arc.pairs().size()).sum();
        resistancesOhm = new double[pairs];
        timeConstantsS = new double[pairs];
        voltagesV = new double[pairs];
        approaches = new double[pairs];
        tune(soc, temperatureC);
    }

    /** Takes the values of a circuit of the same form, from the next {@link #tune}. */
    void rewire(Circuit changed, double changedContactOhm) {
        circuit = changed;
        contactOhm = changedContactOhm;
        tunedSoc = Double.POSITIVE_INFINITY;
    }

    void tune(double soc, double temperatureC) {
        if (Math.abs(soc - tunedSoc) < RETUNE_SOC && Math.abs(temperatureC - tunedC) < RETUNE_K) {
            return;
        }
        tunedSoc = soc;
        tunedC = temperatureC;
        preparedS = Double.NaN;
        inductanceH = circuit.inductanceH() * circuit.inductanceDependence().factor(soc, temperatureC);
        seriesOhm =
                contactOhm + circuit.seriesOhm() * circuit.seriesDependence().factor(soc, temperatureC);
        int k = 0;
        for (Arc arc : circuit.arcs()) {
            double factor = arc.dependence().factor(soc, temperatureC);
            for (Arc.Pair pair : arc.pairs()) {
                resistancesOhm[k] = pair.resistanceOhm() * factor;
                timeConstantsS[k++] = pair.timeConstantS() * factor;
            }
        }
    }

    Complex impedanceOhm(double omegaRadPerS) {
        double realOhm = seriesOhm;
        double imagOhm = omegaRadPerS * inductanceH;
        for (int k = 0; k < voltagesV.length; k++) {
            double x = omegaRadPerS * timeConstantsS[k];
            double inPhaseOhm = resistancesOhm[k] / (1 + x * x);
            realOhm += inPhaseOhm;
            imagOhm -= x * inPhaseOhm;
        }
        return new Complex(realOhm, imagOhm);
    }

    double dcResistanceOhm() {
        return impedanceOhm(0).getReal();
    }

    List<Double> pairVoltagesV() {
        return Arrays.stream(voltagesV).boxed().toList();
    }

    void restore(List<Double> pairVoltagesV) {
        if (pairVoltagesV.size() != voltagesV.length) {
            throw new IllegalArgumentException("the state is that of another type of cell");
        }
        Arrays.setAll(voltagesV, pairVoltagesV::get);
        tunedSoc = Double.POSITIVE_INFINITY;
    }

    /** The voltage at the end of the step just taken. The inductive spike of a change of current is left out. */
    double voltageV(Waveform current, double durationS) {
        double voltageV = seriesOhm * current.currentA(durationS);
        for (double pairV : voltagesV) {
            voltageV += pairV;
        }
        for (Sine sine : current.sines()) {
            voltageV -= inductanceH * sine.omegaRadPerS() * sine.amplitudeA() * Math.sin(sine.angleRad(durationS));
        }
        return voltageV;
    }

    /** The voltage that would be left after resting so long. */
    double relaxedV(double durationS) {
        prepare(durationS);
        double voltageV = 0;
        for (int k = 0; k < voltagesV.length; k++) {
            voltageV += voltagesV[k] * (1 - approaches[k]);
        }
        return voltageV;
    }

    /** The voltage that each ampere adds to {@link #relaxedV} by flowing so long. */
    double stepResistanceOhm(double durationS) {
        prepare(durationS);
        double resistanceOhm = seriesOhm;
        for (int k = 0; k < voltagesV.length; k++) {
            resistanceOhm += resistancesOhm[k] * approaches[k];
        }
        return resistanceOhm;
    }

    /** Bounds on the voltage during a step not yet taken: each pair moves one way only, and sines ride on top. */
    Range reachV(Waveform current, double durationS) {
        prepare(durationS);
        double lowV = seriesOhm * current.steadyA();
        double highV = lowV;
        for (int k = 0; k < voltagesV.length; k++) {
            double moveV = (resistancesOhm[k] * current.steadyA() - voltagesV[k]) * approaches[k];
            lowV += voltagesV[k] + (moveV < 0 ? moveV : 0);
            highV += voltagesV[k] + (moveV > 0 ? moveV : 0);
        }
        double swingV = 0;
        for (Sine sine : current.sines()) {
            swingV += 2 * sine.amplitudeA() * impedanceOhm(sine.omegaRadPerS()).abs();
        }
        return new Range(lowV - swingV, highV + swingV);
    }

    /** Takes a step and returns the mean heat in watts. */
    double advance(Waveform current, double durationS) {
        prepare(durationS);
        double steadyA = current.steadyA();
        double voltSeconds = seriesOhm * steadyA * durationS;
        for (int k = 0; k < voltagesV.length; k++) {
            double finalV = resistancesOhm[k] * steadyA;
            double moveV = (finalV - voltagesV[k]) * approaches[k];
            voltagesV[k] += moveV;
            voltSeconds += finalV * durationS - timeConstantsS[k] * moveV;
        }
        if (current.settlingA() != 0) {
            addSettling(current.settlingA(), durationS);
        }
        double heatW = Math.max(0, steadyA * voltSeconds / durationS);
        for (Sine sine : current.sines()) {
            heatW += addSine(sine, durationS);
        }
        return heatW;
    }

    private void addSettling(double settlingA, double durationS) {
        double left = Math.exp(-durationS / Waveform.SETTLING_S);
        for (int k = 0; k < voltagesV.length; k++) {
            double mismatch = 1 - timeConstantsS[k] / Waveform.SETTLING_S;
            double share = Math.abs(mismatch) < 1e-6
                    ? left * durationS / Waveform.SETTLING_S
                    : (left - (1 - approaches[k])) / mismatch;
            voltagesV[k] += resistancesOhm[k] * settlingA * share;
        }
    }

    /** Adds each pair's steady answer to the sine, less its start value, which decays. Returns the heat in watts. */
    private double addSine(Sine sine, double durationS) {
        double startCos = Math.cos(sine.phaseRad());
        double startSin = Math.sin(sine.phaseRad());
        double endCos = Math.cos(sine.angleRad(durationS));
        double endSin = Math.sin(sine.angleRad(durationS));
        double realOhm = seriesOhm;
        for (int k = 0; k < voltagesV.length; k++) {
            double x = sine.omegaRadPerS() * timeConstantsS[k];
            double inPhaseOhm = resistancesOhm[k] / (1 + x * x);
            realOhm += inPhaseOhm;
            voltagesV[k] += sine.amplitudeA()
                    * inPhaseOhm
                    * (endCos + x * endSin - (startCos + x * startSin) * (1 - approaches[k]));
        }
        return sine.amplitudeA() * sine.amplitudeA() * realOhm / 2;
    }

    private void prepare(double durationS) {
        if (durationS != preparedS) {
            preparedS = durationS;
            for (int k = 0; k < approaches.length; k++) {
                double elapsed = durationS / timeConstantsS[k];
                approaches[k] = elapsed > 37 ? 1 : 1 - Math.exp(-elapsed);
            }
        }
    }
}
