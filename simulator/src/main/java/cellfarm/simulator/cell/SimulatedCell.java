package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import java.util.EnumMap;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;

/** A cell that can be stepped through time and that knows its own truth. Any thread may call any method. */
public final class SimulatedCell {
    // A longer step is cut into pieces, between which the circuit follows SoC and temperature.
    private static final double PIECE_SOC = 0.0025;
    private static final double PIECE_OF_THERMAL_TIME = 0.05;
    private static final double SETTLED_K = 1e-3;
    /** The samples of a sine that turns further than this in a step may miss its peaks. */
    private static final double COARSE_RAD = 0.3;

    private final CellModel model;
    private final Network network;
    private final double initialSoc;
    private final Map<CellFault, Double> faultStartsS = new EnumMap<>(CellFault.class);

    private double timeS;
    private double chargeAs;
    private double currentA;
    private double voltageV;
    private double ambientC = CellModel.ROOM_C;
    private double healthyC = CellModel.ROOM_C;
    private Range voltagesSeenV;
    private Range currentsSeenA = Range.of(0);
    private Range temperaturesSeenC = Range.of(CellModel.ROOM_C);

    SimulatedCell(CellModel model, double initialSoc) {
        this.model = model;
        this.initialSoc = initialSoc;
        network = new Network(model.circuit(), initialSoc, healthyC);
        voltageV = model.ocv().voltageV(initialSoc);
        voltagesSeenV = Range.of(voltageV);
    }

    public CellType type() {
        return model.type();
    }

    /** Simulated time since the cell was made. */
    public synchronized double timeS() {
        return timeS;
    }

    /** Above 1 in overcharge and below 0 in over-discharge. */
    public synchronized double soc() {
        return initialSoc + chargeAs / model.capacityAs();
    }

    public synchronized double voltageV() {
        return voltageV;
    }

    public synchronized double currentA() {
        return currentA;
    }

    public synchronized double temperatureC() {
        return healthyC + rise(CellFault.OVERHEAT, timeS);
    }

    /** Charge in less charge out. */
    public synchronized double netChargeAh() {
        return chargeAs / 3600;
    }

    public synchronized Range voltagesSeenV() {
        return voltagesSeenV;
    }

    public synchronized Range currentsSeenA() {
        return currentsSeenA;
    }

    public synchronized Range temperaturesSeenC() {
        return temperaturesSeenC;
    }

    /** The small-signal impedance of the simulated network, at the present SoC and temperature. */
    public synchronized Complex trueImpedanceOhm(double frequencyHz) {
        double omega = 2 * Math.PI * frequencyHz;
        return network.impedanceOhm(omega).add(new Complex(0, -1 / (omega * model.capacitanceF(soc()))));
    }

    /** What the type's standard discharge delivers after its standard charge, at the present ambient. */
    public synchronized double trueCapacityAh() {
        return new StandardCapacity(model, ambientC).capacityAh();
    }

    /** Sets the air around the cell, which the cell follows with its thermal time constant. */
    public synchronized void setAmbientC(double ambientC) {
        this.ambientC = ambientC;
    }

    /** Starts a fault when {@link #timeS} reaches a time, or at once if that has passed. */
    public synchronized void inject(CellFault fault, double atTimeS) {
        faultStartsS.merge(fault, Math.max(atTimeS, timeS), Math::min);
    }

    public void advanceAtCurrent(double currentA, double durationS) {
        advance(Waveform.steady(currentA), durationS);
    }

    /** Holds a voltage as far as a current of either sign, up to the limit, can. */
    public synchronized void advanceAtVoltage(double voltageV, double currentLimitA, double durationS) {
        requireFinite(voltageV + currentLimitA, durationS);
        double pieceS = 1;
        for (double leftS = durationS; leftS > 0; ) {
            double stepS = Math.min(leftS, pieceS);
            double beforeA = currentA;
            double neededA = currentToReachA(voltageV, stepS);
            advanceAtCurrent(Math.max(-currentLimitA, Math.min(currentLimitA, neededA)), stepS);
            leftS -= stepS;
            // Pieces lengthen while the current hardly changes, and shorten when it does.
            boolean calm = Math.abs(currentA - beforeA) <= 0.01 * Math.abs(currentA) + 1e-9;
            pieceS = Math.max(1, Math.min(calm ? 2 * pieceS : pieceS / 2, longestPieceS(Math.abs(currentA))));
        }
    }

    public synchronized void advance(Waveform current, double durationS) {
        double peakA = Math.abs(current.steadyA()) + current.sineAmplitudeA();
        requireFinite(peakA, durationS);
        for (double leftS = durationS; leftS > 0; ) {
            double pieceS = Math.min(leftS, longestPieceS(peakA));
            advancePiece(leftS == durationS ? current : current.from(durationS - leftS), pieceS);
            leftS -= pieceS;
        }
    }

    /** The steady current that would bring the voltage to a value at the end of a short step. */
    public synchronized double currentToReachA(double targetV, double durationS) {
        double restedV =
                model.ocv().voltageV(soc()) + network.relaxedV(durationS) + rise(CellFault.OVERVOLT, timeS + durationS);
        return (targetV - restedV) / (network.stepResistanceOhm(durationS) + durationS / model.capacitanceF(soc()));
    }

    /** Bounds on the voltage during a short step, without taking it. */
    public synchronized Range reachV(Waveform current, double durationS) {
        Range networkV = network.reachV(current, durationS);
        double startV = model.ocv().voltageV(soc());
        double endV = model.ocv().voltageV(soc() + current.chargeAs(durationS) / model.capacityAs());
        return new Range(
                networkV.min() + Math.min(startV, endV) + rise(CellFault.OVERVOLT, timeS),
                networkV.max() + Math.max(startV, endV) + rise(CellFault.OVERVOLT, timeS + durationS));
    }

    private static void requireFinite(double drive, double durationS) {
        if (!Double.isFinite(drive + durationS) || durationS < 0) {
            throw new IllegalArgumentException("cannot drive a cell at " + drive + " for " + durationS + " s");
        }
    }

    private double longestPieceS(double peakA) {
        if (peakA == 0 && Math.abs(healthyC - ambientC) < SETTLED_K) {
            return Double.POSITIVE_INFINITY;
        }
        return Math.min(PIECE_SOC * model.capacityAs() / peakA, PIECE_OF_THERMAL_TIME * model.thermalTimeConstantS());
    }

    private void advancePiece(Waveform current, double durationS) {
        double finalC = ambientC + network.advance(current, durationS) * model.thermalResistanceKPerW();
        healthyC = finalC + (healthyC - finalC) * Math.exp(-durationS / model.thermalTimeConstantS());
        timeS += durationS;
        chargeAs += current.chargeAs(durationS);
        currentA = current.currentA(durationS);
        double soc = soc();
        voltageV = model.ocv().voltageV(soc) + network.voltageV(current, durationS) + rise(CellFault.OVERVOLT, timeS);
        noteExtremes(current, durationS);
        network.tune(soc, temperatureC());
    }

    private void noteExtremes(Waveform current, double durationS) {
        double centreA = currentA;
        double centreV = voltageV;
        double swingA = 0;
        double swingV = 0;
        for (Sine sine : current.sines()) {
            if (sine.omegaRadPerS() * durationS > COARSE_RAD) {
                Complex responseV = network.impedanceOhm(sine.omegaRadPerS()).multiply(sine.amplitudeA());
                centreA -= sine.currentA(durationS);
                centreV -= responseV.abs() * Math.cos(sine.angleRad(durationS) + responseV.getArgument());
                swingA += sine.amplitudeA();
                swingV += responseV.abs();
            }
        }
        currentsSeenA = currentsSeenA.including(centreA, swingA);
        voltagesSeenV = voltagesSeenV.including(centreV, swingV);
        temperaturesSeenC = temperaturesSeenC.including(temperatureC(), 0);
    }

    private double rise(CellFault fault, double atTimeS) {
        Double startS = faultStartsS.get(fault);
        return startS == null ? 0 : fault.riseAfter(atTimeS - startS);
    }
}
