package cellfarm.agent.keithley;

import cellfarm.agent.instrument.Finding;
import cellfarm.agent.instrument.SilentInstrumentException;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Tests what the driver assumes of a source-measure unit, with no more than its parked current. */
final class Examination {
    private static final int TIMED_READINGS = 5;
    private static final String REPORT = "Run again with --traffic-log DIR, and send the log with a bug report.";

    private final KeithleyDriver driver;
    private final Session session;
    private final Clock clock;
    private final double speed;
    private final List<Finding> findings = new ArrayList<>();

    Examination(KeithleyDriver driver, ByteLink link, Clock clock, double speed) {
        this.driver = driver;
        this.session = new Session(driver, link, clock, KeithleyDriver.NOMINAL);
        this.clock = clock;
        this.speed = speed;
    }

    List<Finding> run() throws IOException {
        try {
            session.scpi.sendAfterBreak(Commands.IS_ON);
            if (session.scpi.nextLine(session.scpi.deadlineMicros()).equals("1")) {
                return List.of(Finding.alreadyOn());
            }
        } catch (SilentInstrumentException silent) {
            return List.of(
                    Finding.failed(
                            "answers",
                            "the unit says nothing to " + Commands.IS_ON,
                            "On the unit, choose MENU, COMMUNICATION, RS-232: " + driver.baud()
                                    + " baud, 8 bits, no parity, no flow control. Use a straight cable, not a null modem. Behind a network adapter, try 'line_ending: lf'."));
        }
        Nameplate nameplate = session.greet().nameplate();
        String mismatch = nameplate.mismatch(driver.model());
        findings.add(
                mismatch == null
                        ? Finding.ok("model", nameplate.model() + ", serial number " + nameplate.serialNumber())
                        : Finding.failed("model", mismatch, "Correct the rack file."));
        findings.add(Finding.ok("output-off state", "high impedance"));
        if (mismatch == null) {
            try {
                examineOff();
                examineOn();
            } catch (Session.Refusal refusal) {
                String what = String.valueOf(refusal.getMessage());
                findings.add(Finding.failed(
                        "commands",
                        what,
                        what.contains("802")
                                ? "Close the output-enable (interlock) line on the rear connector."
                                : REPORT));
            } finally {
                session.switchOff();
            }
            session.confirmOff();
        }
        return findings;
    }

    private void examineOff() throws IOException {
        String unknown = session.scpi.ask(":CELLFARM").error();
        findings.add(Finding.of(
                "error queue",
                unknown != null && unknown.startsWith("-113"),
                "an unknown command gives " + (unknown == null ? "no error" : unknown),
                REPORT));
    }

    private void examineOn() throws IOException, Session.Refusal {
        session.switchOn();
        findings.add(Finding.ok("settings", "a four-wire voltage source with a current limit, read back as set"));
        session.measureAs(Commands.Pace.FAST);
        long totalMicros = 0;
        for (int reading = 0; reading < TIMED_READINGS; reading++) {
            long sentMicros = clock.monotonicMicros();
            // As long as a message in a run, and as harmless as none.
            if (session.read(session.commands.level(0, Commands.PARKED_A * (2 - reading % 2))) == null) {
                throw new Session.Refusal(
                        "does not give voltage, current, time and status in answer to " + Commands.READ);
            }
            totalMicros += clock.monotonicMicros() - sentMicros;
        }
        findings.add(Finding.ok("readings", "four fields, and the status bits of four-wire sensing"));
        double eachS = totalMicros / 1e6 / TIMED_READINGS;
        String took = String.format(
                Locale.ROOT,
                "a reading takes %.0f ms of the %.0f ms allowed",
                1e3 * eachS,
                1e3 / driver.sampleRateHz());
        findings.add(
                speed != 1
                        ? Finding.skipped("rate", "the simulator does not run in real time", "")
                        : eachS * driver.sampleRateHz() <= 1
                                ? Finding.ok("rate", took)
                                : Finding.warning(
                                        "rate",
                                        took,
                                        String.format(
                                                Locale.ROOT,
                                                "Raise the baud rate, or write 'sample_rate: %.1f Hz' under 'protocol'.",
                                                Math.max(0.5, Math.floor(8 / eachS) / 10))));
    }
}
