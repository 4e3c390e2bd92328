package cellfarm.agent.keithley;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.sample.Calibration;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One connection to a unit, with what is known of the unit's state. */
final class Session {
    private static final int FROZEN_READINGS = 10;

    final Scpi scpi;
    final Commands commands;
    final Regulator regulator;

    private boolean isOn;

    private @Nullable Measured last;
    private int repeats;

    /** The unit refused a command or cannot be trusted. The message goes on from "the source-measure unit". */
    static final class Refusal extends Exception {
        private static final long serialVersionUID = 1L;

        Refusal(String what) {
            super("the source-measure unit " + what);
        }
    }

    /** What a unit was doing when it was reached. */
    record Found(Nameplate nameplate, boolean wasOn) {}

    Session(KeithleyDriver driver, ByteLink link, Clock clock, Calibration calibration) {
        scpi = new Scpi(link, clock, driver.lineEnding());
        commands = new Commands(driver);
        regulator = new Regulator(commands, calibration);
    }

    /** Opens the relay before anything else, then finds out what the unit is. */
    Found greet() throws IOException {
        // The first message after a break may be discarded with it.
        scpi.sendAfterBreak(
                Commands.HIGH_IMPEDANCE,
                Commands.HIGH_IMPEDANCE,
                Commands.IS_ON,
                Commands.OFF,
                "*CLS",
                Nameplate.QUERY);
        long deadlineMicros = scpi.deadlineMicros();
        boolean wasOn = true;
        Nameplate nameplate = null;
        while (nameplate == null) {
            String line = scpi.nextLine(deadlineMicros);
            nameplate = Nameplate.parse(line);
            wasOn = nameplate == null ? !line.equals("0") : wasOn;
        }
        confirmOff();
        return new Found(nameplate, wasOn);
    }

    /** Returns without waiting for the unit. */
    void switchOff() throws IOException {
        isOn = false;
        scpi.send(Commands.HIGH_IMPEDANCE, Commands.OFF);
    }

    void confirmOff() throws IOException {
        String state = scpi.ask(":OUTP:SMOD?;" + Commands.IS_ON).text();
        if (!state.matches("HIMP\\w*;0")) {
            throw new IOException("the source-measure unit answers \"" + state
                    + "\" where its output should be off at high impedance; disconnect the cell");
        }
    }

    boolean isOn() {
        return isOn;
    }

    /** Sets everything anew, since the unit may have been restarted or handled, and closes the relay at zero current. */
    void switchOn() throws IOException, Refusal {
        for (String message : commands.setUp()) {
            obey(message);
        }
        String settings = obey(Commands.SETTINGS);
        if (!Commands.isSetUp(settings)) {
            throw new Refusal("did not take its settings: it answers \"" + settings + "\" to " + Commands.SETTINGS);
        }

        obey(Commands.ON);
        isOn = true;
    }

    void measureAs(Commands.Pace pace) throws IOException, Refusal {
        obey(pace.message);
    }

    String obey(String message) throws IOException, Refusal {
        return message.isEmpty() ? "" : accept(scpi.ask(message));
    }

    static String accept(Scpi.Answer answer) throws Refusal {
        if (answer.error() != null) {
            throw new Refusal("reported error " + answer.error());
        }
        return answer.text();
    }

    /** Takes a reading, then obeys the other commands. Null when the reading was garbled. */
    @Nullable
    Measured read(String then) throws IOException, Refusal {
        Measured measured = Measured.parse(obey(Commands.join(Commands.READ, then)));
        if (measured == null) {
            return null;
        }
        String trouble = measured.trouble();
        if (trouble != null) {
            throw new Refusal(trouble);
        }
        boolean same = last != null
                && (last.stampS() == measured.stampS()
                        || (last.voltageV() == measured.voltageV() && last.currentA() == measured.currentA()));
        repeats = same ? repeats + 1 : 1;
        last = measured;
        if (repeats >= FROZEN_READINGS) {
            throw new Refusal("keeps giving the same reading");
        }
        regulator.note(measured);
        return measured;
    }
}
