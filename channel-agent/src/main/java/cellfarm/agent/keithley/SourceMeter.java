package cellfarm.agent.keithley;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Traits;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One Keithley 2400-series unit. Between a run's programs it is parked at a tenth of a microampere, because its output
 * relay would wear out; {@link #isolate} opens the relay, and so does any fault.
 */
final class SourceMeter implements Instrument {
    /** Each look at an idle cell closes and opens the relay. */
    private static final Traits TRAITS = new Traits(false, true, false, 30_000_000);

    private final KeithleyDriver driver;
    private final LinkOpener opener;
    private final Clock clock;
    private final Calibration calibration;
    private final double speed;
    private @Nullable Session session;
    private @Nullable Performance loaded;
    private @Nullable Performance playing;
    private Session.Found found = new Session.Found(new Nameplate("", ""), true);

    SourceMeter(KeithleyDriver driver, LinkOpener opener, Clock clock, Calibration calibration, double speed) {
        this.driver = driver;
        this.opener = opener;
        this.clock = clock;
        this.calibration = calibration;
        this.speed = speed;
    }

    @Override
    public Capabilities capabilities() {
        return driver.capabilities();
    }

    @Override
    public Calibration calibration() {
        return calibration;
    }

    @Override
    public Traits traits() {
        return TRAITS;
    }

    @Override
    public String identity() {
        return found.nameplate().serialNumber();
    }

    @Override
    public boolean wasFoundOn() {
        return found.wasOn();
    }

    @Override
    public double sampleRateHz(Program program) {
        return 1e6 / new Timetable(program, driver.tickMicros()).longestIntervalMicros();
    }

    @Override
    public void connect() throws IOException {
        close();
        session = new Session(driver, opener.open(), clock, calibration);
        found = session.greet();
        String mismatch = found.nameplate().mismatch(driver.model());
        if (mismatch != null) {
            throw new IOException(mismatch);
        }
    }

    @Override
    public void load(Program program) throws IOException {
        if (program.output() instanceof Output.Sine sine && sine.biasA() != 0) {
            throw new IllegalArgumentException("a source-measure unit is not given a bias under a sine");
        }
        loaded = new Performance(session(), program, new Timetable(program, driver.tickMicros()), clock, speed);
        loaded.prepare();
    }

    @Override
    public void start() throws IOException {
        Performance next = requireNonNull(loaded, "nothing is loaded");
        loaded = null;
        next.start();
        playing = next;
    }

    @Override
    public @Nullable InstrumentEvent poll(long timeoutMicros) throws IOException {
        Performance present = playing;
        if (present == null) {
            session().scpi.idle(timeoutMicros);
            return null;
        }
        // Left unset by a failure, so that the halt which follows one opens the relay.
        playing = null;
        InstrumentEvent event = present.poll(timeoutMicros);
        playing = event instanceof InstrumentEvent.Ended ? null : present;
        return event;
    }

    @Override
    public void halt() throws IOException {
        if (playing != null) {
            playing.halt();
        } else {
            session().switchOff();
        }
    }

    @Override
    public void isolate() throws IOException {
        session().switchOff();
        session().confirmOff();
    }

    @Override
    public void close() {
        if (session != null) {
            session.scpi.close();
        }
        session = null;
        loaded = null;
        playing = null;
    }

    private Session session() throws IOException {
        if (session == null) {
            throw new IOException("the source-measure unit is not connected");
        }
        return session;
    }
}
