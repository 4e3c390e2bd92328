package cellfarm.simulator.cell;

import cellfarm.core.cell.CellType;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** A cell that can be stepped through time and that knows its own truth. Any thread may call any method. */
public final class SimulatedCell {
    // A longer step is cut into pieces, between which the circuit follows SoC and temperature.
    private static final double PIECE_SOC = 0.0025;
    private static final double PIECE_OF_THERMAL_TIME = 0.05;
    private static final double SETTLED_K = 1e-3;
    private static final double SETTLED_V = 1e-5;
    /** The samples of a sine that turns further than this in a step may miss its peaks. */
    private static final double COARSE_RAD = 0.3;

    /** Capacity and resistance follow the wear in steps of about 0.002 %. */
    private static final double WEAR_STEP = 1e-4;

    private final CellModel unworn;
    private final Network network;

    private final Map<CellFault, Double> faultStartsS = new EnumMap<>(CellFault.class);

    private CellModel model;
    private @Nullable Ageing ageing;
    private double wear;
    private double shownWear;
    private double contactOhm;
    private double timeS;
    private double soc;
    private double chargeAs;
    /** The voltage of the surface charge that a nearly full nickel or lead-acid cell builds up. */
    private double overV;
    /** The part of the current that the last step did not store. */
    private double lostA;

    private double currentA;
    private double voltageV;
    private double ambientC = CellModel.ROOM_C;
    private double healthyC = CellModel.ROOM_C;
    private Range voltagesSeenV;
    private Range currentsSeenA = Range.of(0);
    private Range temperaturesSeenC = Range.of(CellModel.ROOM_C);

    /** All that changes in a cell, in a form that survives JSON. The temperature is without any fault's rise. */
    public record State(
            double timeS,
            double soc,
            double netChargeAs,
            double currentA,
            double voltageV,
            double overvoltageV,
            double lostA,
            double ambientC,
            double temperatureC,
            List<Double> pairVoltagesV,
            Map<CellFault, Double> faultStartsS,
            Range voltagesSeenV,
            Range currentsSeenA,
            Range temperaturesSeenC,
            double wear,
            double shownWear,
            double contactOhm) {}

    SimulatedCell(CellModel model, double initialSoc) {
        this.unworn = model;
        this.model = model;
        soc = initialSoc;
        network = new Network(model.circuit(), initialSoc, healthyC);
        voltageV = model.ocv().voltageV(initialSoc);
        voltagesSeenV = Range.of(voltageV);
    }

    public CellType type() {
        return unworn.type();
    }

    public synchronized State snapshot() {
        return new State(
                timeS,
                soc,
                chargeAs,
                currentA,
                voltageV,
                overV,
                lostA,
                ambientC,
                healthyC,
                network.pairVoltagesV(),
                Map.copyOf(faultStartsS),
                voltagesSeenV,
                currentsSeenA,
                temperaturesSeenC,
                wear,
                shownWear,
                contactOhm);
    }

    /** Takes up the state of a cell that was made from the same type, seed and flaws, and ages by the same law. */
    public synchronized void restore(State state) {
        network.restore(state.pairVoltagesV());
        timeS = state.timeS();
        soc = state.soc();
        chargeAs = state.netChargeAs();
        currentA = state.currentA();
        voltageV = state.voltageV();
        overV = state.overvoltageV();
        lostA = state.lostA();
        ambientC = state.ambientC();
        healthyC = state.temperatureC();
        faultStartsS.clear();
        faultStartsS.putAll(state.faultStartsS());
        voltagesSeenV = state.voltagesSeenV();
        currentsSeenA = state.currentsSeenA();
        temperaturesSeenC = state.temperaturesSeenC();
        wear = state.wear();
        shownWear = state.shownWear();
        contactOhm = state.contactOhm();
        rebuild();
    }

    /** Simulated time since the cell was made. */
    public synchronized double timeS() {
        return timeS;
    }

    /** Above 1 in overcharge and below 0 in over-discharge. */
    public synchronized double soc() {
        return soc;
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
        Complex impedanceOhm = network.impedanceOhm(omega)
                .add(new Complex(model.leakS(), omega * model.capacitanceF(soc)).reciprocal());
        Gassing gassing = model.gassing();
        return gassing == null || overV == 0
                ? impedanceOhm
                : impedanceOhm.add(gassing.at(soc, temperatureC()).impedanceOhm(overV, omega));
    }

    /** What the type's standard discharge delivers after its standard charge, at the present ambient. */
    public synchronized double trueCapacityAh() {
        return StandardCapacity.capacityAh(model, ambientC);
    }

    /** Sets the air around the cell, which the cell follows with its thermal time constant. */
    public synchronized void setAmbientC(double ambientC) {
        this.ambientC = ambientC;
    }

    /** Lets the cell wear from now on. Without this it never does. */
    public synchronized void ageBy(Ageing law) {
        ageing = law;
        rebuild();
    }

    /** The charge that it holds between SoC 0 and 1, against what it held new. */
    public synchronized double trueRetention() {
        return model.capacityAs() / unworn.capacityAs();
    }

    /** A resistance inside the sense leads, such as a dirty holder's, which is measured as part of the cell. */
    public synchronized void setContactOhm(double resistanceOhm) {
        contactOhm = resistanceOhm;
        rebuild();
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
        double storingOhm = durationS / model.capacitanceF(soc);
        double stepOhm = network.stepResistanceOhm(durationS) + storingOhm;
        double freeA = (targetV - restedV + lostA * storingOhm) / stepOhm;
        return freeA - overvoltageAfterV(freeA, 1 / stepOhm, durationS) / stepOhm;
    }

    /** Bounds on the voltage during a short step, without taking it. */
    public synchronized Range reachV(Waveform current, double durationS) {
        Range networkV = network.reachV(current, durationS);
        double startV = model.ocv().voltageV(soc());
        double endV = model.ocv().voltageV(soc() + current.chargeAs(durationS) / model.capacityAs());
        double lowOverV =
                Math.min(overV, overvoltageAfterV(current.steadyA() - current.sineAmplitudeA(), 0, durationS));
        double highOverV =
                Math.max(overV, overvoltageAfterV(current.steadyA() + current.sineAmplitudeA(), 0, durationS));
        return new Range(
                networkV.min() + Math.min(startV, endV) + lowOverV + rise(CellFault.OVERVOLT, timeS),
                networkV.max() + Math.max(startV, endV) + highOverV + rise(CellFault.OVERVOLT, timeS + durationS));
    }

    private double overvoltageAfterV(double sourceA, double sourceS, double durationS) {
        Gassing gassing = model.gassing();
        return gassing == null || durationS == 0
                ? overV
                : gassing.at(soc, temperatureC()).overvoltageV(overV, sourceA, sourceS, durationS);
    }

    private static void requireFinite(double drive, double durationS) {
        if (!Double.isFinite(drive + durationS) || durationS < 0) {
            throw new IllegalArgumentException("cannot drive a cell at " + drive + " for " + durationS + " s");
        }
    }

    private double longestPieceS(double peakA) {
        if (peakA == 0 && overV < SETTLED_V && Math.abs(healthyC - ambientC) < SETTLED_K) {
            return PIECE_SOC * model.capacityAs() / leakA();
        }
        return Math.min(PIECE_SOC * model.capacityAs() / peakA, PIECE_OF_THERMAL_TIME * model.thermalTimeConstantS());
    }

    private void advancePiece(Waveform current, double durationS) {
        double movedAs = current.chargeAs(durationS);
        double heatW = network.advance(current, durationS) + store(movedAs / durationS, durationS);
        double finalC = ambientC + heatW * model.thermalResistanceKPerW();
        wearFor(movedAs, durationS);
        healthyC = finalC + (healthyC - finalC) * Math.exp(-durationS / model.thermalTimeConstantS());
        timeS += durationS;
        chargeAs += movedAs;
        currentA = current.currentA(durationS);
        voltageV = model.ocv().voltageV(soc)
                + overV
                + network.voltageV(current, durationS)
                + rise(CellFault.OVERVOLT, timeS);
        noteExtremes(current, durationS);
        network.tune(soc, temperatureC());
    }

    private void wearFor(double movedAs, double durationS) {
        if (ageing != null) {
            wear += durationS * ageing.wearPerS(soc, healthyC, Math.abs(movedAs) / durationS / type().capacityAh());
            if (wear - shownWear > WEAR_STEP) {
                shownWear = wear;
                rebuild();
            }
        }
    }

    private void rebuild() {
        model = ageing == null ? unworn : unworn.with(ageing.flawsAt(shownWear));
        network.rewire(model.circuit(), contactOhm);
        network.tune(soc, temperatureC());
    }

    /** Stores what neither leaks nor turns to gas. Returns the heat of the overcharge, in watts. */
    private double store(double meanA, double durationS) {
        double heatW = 0;
        lostA = leakA();
        Gassing gassing = model.gassing();
        if (gassing != null) {
            Gassing.Reactions reactions = gassing.at(soc, temperatureC());
            overV = reactions.overvoltageV(overV, meanA, 0, durationS);
            double gasA = reactions.gasA(overV);
            lostA += gasA;
            heatW = Math.max(0, meanA) * overV
                    + gasA * gassing.recombining() * model.type().nominalVoltageV();
        }
        soc += (meanA - lostA) * durationS / model.capacityAs();
        return heatW;
    }

    private double leakA() {
        return model.leakS() == 0 || soc <= 0 ? 0 : model.leakS() * model.ocv().voltageV(soc);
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
