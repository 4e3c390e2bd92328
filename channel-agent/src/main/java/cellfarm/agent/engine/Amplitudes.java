package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.excitation.Band;
import cellfarm.core.excitation.ImpedanceGuess;
import cellfarm.core.excitation.Phases;
import cellfarm.core.excitation.Staircase;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Drive;
import cellfarm.core.regime.Tone;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses an excitation's currents, and learns the cell's impedance from what it has played. */
final class Amplitudes {
    /** A pilot that took longer would cost more than a better amplitude gains. */
    static final double LONGEST_PILOT_S = 100;

    /** Leaves room for the impedance to differ from the guess, and for noise under a current limit. */
    private static final double AIM = 0.9;

    private final Plan plan;
    private final Drive drive;
    private final Progress atStart;
    private final ImpedanceGuess guess;
    private @Nullable ResponseMeter meter;

    Amplitudes(Plan plan, Drive drive, Progress atStart) {
        this.plan = plan;
        this.drive = drive;
        this.atStart = atStart;
        guess = new ImpedanceGuess(
                plan.cellType(), atStart.soc().socAt(atStart.start().totals()));
        drive.knownOhmByHz().forEach(guess::learn);
    }

    /** Whether a short trial should come first, because nothing says how the cell will respond. */
    boolean wantsPilot() {
        return drive.responseV() > 0 && drive.knownOhmByHz().isEmpty();
    }

    double biasA() {
        return plan.currentA(drive.bias(), atStart);
    }

    Output.Sine sine(Tone tone) {
        // A half cycle moves the charge I / (π f).
        double mostA = Math.min(
                mostA(tone.amplitude(), 1 / (Math.PI * tone.frequencyHz())),
                plan.channel().maxCurrentA() / plan.channel().units());
        return new Output.Sine(
                Math.min(mostA, forResponseA(tone.frequencyHz())), tone.frequencyHz(), tone.cycles(), biasA());
    }

    Staircase staircase(Band band, Amount peak, Phases phases) {
        boolean shaped = drive.responseV() > 0;
        Staircase shape = shaped ? band.staircase(this::forResponseA, phases) : band.withPeak(1, phases);
        double factor = mostA(peak, shape.swingAs() / shape.peakA()) / shape.peakA();
        return shape.scaled(shaped ? Math.min(1, factor) : factor, biasA());
    }

    /** Begins to measure the response of the program that is about to play. */
    void listen(List<Double> frequenciesHz) {
        meter = drive.responseV() > 0 ? new ResponseMeter(frequenciesHz) : null;
    }

    void observe(Reading reading) {
        if (meter != null) {
            meter.add(reading);
        }
    }

    void programEnded(boolean whole) {
        if (meter != null && whole) {
            meter.teach(guess);
        }
        meter = null;
    }

    private double forResponseA(double frequencyHz) {
        return drive.responseV() > 0
                ? AIM * drive.responseV() / guess.magnitudeOhm(frequencyHz)
                : Double.POSITIVE_INFINITY;
    }

    /** The highest peak for a signal that moves so much charge for each ampere of it. */
    private double mostA(Amount written, double swingS) {
        double roomA = Math.min(plan.continuousA(true) - biasA(), plan.continuousA(false) + biasA());
        return Math.min(
                Math.min(plan.resolve(written, atStart), (drive.adapts() ? AIM : 1) * roomA),
                drive.mostSwingAs(plan.cellType().capacityAh()) / swingS);
    }
}
