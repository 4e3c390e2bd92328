package cellfarm.agent.amplifier;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.SilentInstrumentException;
import cellfarm.agent.link.LineReader;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One ±50 A amplifier. Nothing is started until the unit has echoed its limits and its list exactly. */
public final class Amplifier implements Instrument {
    public static final Capabilities CAPABILITIES = new Capabilities("amplifier", 1, 50, 5, 4294);
    private static final long ANSWER_MICROS = 3_000_000;
    private static final long POLL_MICROS = 100_000;
    /** So few that neither side's serial buffer fills while the other is not reading. */
    private static final int LINES_AT_ONCE = 16;

    private final LinkOpener opener;
    private final Clock clock;
    private final Assumptions assumptions;
    private final Calibration calibration;
    private final boolean accelerated;
    private final Commands commands;
    private @Nullable Connection connection;
    private @Nullable Program loaded;
    /** What the unit still holds after playing it to its end. */
    private @Nullable Program replayable;

    private @Nullable Program started;
    private @Nullable Transcript transcript;

    private record Connection(ByteLink link, LineReader lines) {}

    /** An accelerated unit is a simulator whose time runs faster than the clock, so the two are not compared. */
    public Amplifier(
            LinkOpener opener, Clock clock, Assumptions assumptions, Calibration calibration, boolean accelerated) {
        this.opener = opener;
        this.clock = clock;
        this.assumptions = assumptions;
        this.calibration = calibration;
        this.accelerated = accelerated;
        this.commands = new Commands(assumptions, calibration);
    }

    /** A unit as designed, with every sensor fitted, whose time is the clock's. */
    public static Amplifier nominal(LinkOpener opener, Clock clock) {
        Calibration calibration = Assumptions.DEFAULT.nominalCalibration((1 << Sample.SENSORS) - 1);
        return new Amplifier(opener, clock, Assumptions.DEFAULT, calibration, false);
    }

    @Override
    public Capabilities capabilities() {
        return CAPABILITIES;
    }

    @Override
    public Calibration calibration() {
        return calibration;
    }

    @Override
    public String identity() {
        return connection == null ? "" : connection.link().identity();
    }

    @Override
    public double sampleRateHz(Program program) {
        return rateHzOf(program);
    }

    /** The rate at which any amplifier samples a program. */
    public static double rateHzOf(Program program) {
        return 1e6 / Ladder.periodMicros(Ladder.steadyRung(program));
    }

    @Override
    public void connect() throws IOException {
        close();
        ByteLink link = opener.open();
        connection = new Connection(link, new LineReader(link));
        // The first halt may be spoilt by half a command that a dead agent left behind.
        send(Commands.HALT);
        send(Commands.HALT);
        // Only this echo is sure to be an answer to us and not something left in a buffer.
        String setUp = commands.setUp(new Ladder(0, 0, 0), Program.Backstop.WIDE_OPEN);
        awaitLine(Commands.HALT, false);
        send(setUp);
        awaitLine(setUp, false);
    }

    @Override
    public void load(Program program) throws IOException {
        String setUp = commands.setUp(Ladder.of(program).capped(), program.backstop());
        // Sending a long list again would put a pause between the periods of a repeated signal.
        boolean isThere = program.output() instanceof Output.Steps && program.equals(replayable);
        List<String> list = isThere ? List.of() : commands.configurations(program.output());
        replayable = null;
        send(isThere ? setUp : Commands.HALT + assumptions.lineEnding() + setUp);
        for (int first = 0; first == 0 || first < list.size(); first += LINES_AT_ONCE) {
            List<String> batch = list.subList(first, Math.min(list.size(), first + LINES_AT_ONCE));
            if (!batch.isEmpty()) {
                send(String.join(assumptions.lineEnding(), batch));
            }
            if (first == 0) {
                awaitLine(setUp, isThere);
            }
            for (String line : batch) {
                awaitLine(line, true);
            }
        }
        loaded = program;
    }

    @Override
    public void start() throws IOException {
        Program program = Objects.requireNonNull(loaded, "nothing is loaded");
        loaded = null;
        started = program;
        long sentMicros = clock.monotonicMicros();
        send(commands.start());
        awaitLine(commands.start(), true);
        long echoedMicros = clock.monotonicMicros();
        transcript = new Transcript(
                assumptions, program, accelerated ? null : new LagWatch(sentMicros, echoedMicros), echoedMicros);
    }

    @Override
    public @Nullable InstrumentEvent poll(long timeoutMicros) throws IOException {
        LineReader lines = connection().lines();
        Transcript playing = transcript;
        if (playing == null) {
            lines.next(timeoutMicros);
            return null;
        }
        InstrumentEvent event = playing.nextEvent();
        if (event == null) {
            boolean heard = lines.next(timeoutMicros);
            long nowMicros = clock.monotonicMicros();
            for (int taken = 0; heard && event == null && taken < LINES_AT_ONCE; taken++) {
                if (taken > 0 && !lines.next(0)) {
                    break;
                }
                playing.accept(lines, nowMicros);
                event = playing.nextEvent();
            }
            // A backlog is the host's doing, so the unit is only blamed once all it has said has been read.
            if (!(event instanceof InstrumentEvent.Ended) && lines.isFresh() && playing.ignoresHalt(nowMicros)) {
                throw new SilentInstrumentException("the amplifier did not answer the halt");
            }
            if (!heard && playing.isOverdue(nowMicros)) {
                throw new SilentInstrumentException("the amplifier stopped sending data");
            }
        }
        if (event instanceof InstrumentEvent.Ended ended) {
            transcript = null;
            replayable = ended.whole() ? started : null;
        }
        return event;
    }

    @Override
    public void halt() throws IOException {
        started = null;
        replayable = null;
        send(Commands.HALT);
        if (transcript != null) {
            transcript.haltSent(clock.monotonicMicros());
        }
    }

    @Override
    public void close() {
        if (connection != null) {
            connection.link().close();
        }
        connection = null;
        transcript = null;
        replayable = null;
    }

    private Connection connection() throws IOException {
        if (connection == null) {
            throw new IOException("the amplifier is not connected");
        }
        return connection;
    }

    private void send(String command) throws IOException {
        connection().link().write((command + assumptions.lineEnding()).getBytes(StandardCharsets.US_ASCII));
    }

    /** Reads up to an echo. When strict, only information may come before it. */
    private void awaitLine(String echo, boolean strict) throws IOException {
        LineReader lines = connection().lines();
        long deadlineMicros = clock.monotonicMicros() + ANSWER_MICROS;
        boolean late = false;
        while (!late) {
            // Looked at before the read, so that a stall of the host is followed by one more try.
            late = clock.monotonicMicros() > deadlineMicros && lines.isFresh();
            if (lines.next(POLL_MICROS)) {
                String text = lines.text();
                if (text.equals(echo)) {
                    return;
                }
                if (strict && !text.startsWith("I")) {
                    throw new IOException(
                            "the amplifier answered \"" + text + "\" where it should echo \"" + echo + "\"");
                }
            }
        }
        throw new SilentInstrumentException(
                "the amplifier does not echo its commands; check that it is on and that this is its port");
    }
}
