package cellfarm.agent.keithley;

import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.core.link.Clock;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One started program: sets its levels and takes its readings, each at its time by the host's clock. */
final class Performance {
    private static final int MOST_LATE = 5;
    private static final long LONGEST_READING_MICROS = 150_000;
    /** A program that ends this little early counts as whole: the rest would be too short to play. */
    private static final long NEARLY_MICROS = 20_000;
    // How far into an exchange the unit acts: a reading is asked briefly and answered at length, a level the reverse.
    private static final double READ_AFTER_SHARE = 0.2;
    private static final double SET_AFTER_SHARE = 0.7;
    /** The agent holds a reading against the levels of the last three intervals. */
    private static final int TELLING_INTERVALS = 2;

    private final Session session;
    private final Program program;
    private final Timetable timetable;
    private final Clock clock;
    private final double speed;
    private final Queue<InstrumentEvent> events = new ArrayDeque<>();
    private long startedAtMicros;
    private long dueMicros;
    /** How long the last reading took. The next is begun that much early. */
    private long readingMicros;

    private long settingMicros;

    private long readAtMicros;
    private int lateInARow;
    private boolean readsNext;
    private boolean parking;
    private boolean over;

    Performance(Session session, Program program, Timetable timetable, Clock clock, double speed) {
        this.session = session;
        this.program = program;
        this.timetable = timetable;
        this.clock = clock;
        this.speed = speed;

        startedAtMicros = clock.monotonicMicros();
    }

    /** Gets ready, at zero current. */
    void prepare() throws IOException {
        try {
            boolean wasOn = session.isOn();
            if (!wasOn) {
                session.switchOn();
            }
            session.measureAs(timetable.pace());
            // Lets the relay settle, and shows on which side of the step's ending the cell rests.
            if (!wasOn || (program.fastStart() && program.output().peakCurrentA() > 0) || timetable.varies()) {
                long sentMicros = nowMicros();
                session.read("");
                readingMicros = lead(nowMicros() - sentMicros);
            }
        } catch (Session.Refusal refusal) {
            fail(refusal, 0);
        }
    }

    void start() throws IOException {
        if (over) {
            return;
        }
        try {
            session.obey(session.regulator.level(program, timetable, 0));
            startedAtMicros = clock.monotonicMicros();
            readsNext = true;
            dueMicros = timetable.isSine() ? timetable.middleOfStairMicros(0) : timetable.nextMicros(0);
        } catch (Session.Refusal refusal) {
            fail(refusal, 0);
        }
    }

    @Nullable
    InstrumentEvent poll(long timeoutMicros) throws IOException {
        try {
            if (events.isEmpty() && parking) {
                Session.accept(session.scpi.answer());
                end(nowMicros(), false);
            } else if (events.isEmpty() && !over) {
                long waitMicros = (long) ((dueMicros - leadMicros() - nowMicros()) / speed);
                if (waitMicros > 0) {
                    session.scpi.idle(Math.min(timeoutMicros, waitMicros));
                } else if (timetable.isSine()) {
                    stepSine();
                } else {
                    readAndMoveOn();
                }
            }
        } catch (Session.Refusal refusal) {
            fail(refusal, nowMicros());
        }
        return events.poll();
    }

    void halt() throws IOException {
        if (!over && !parking) {
            parking = true;
            session.scpi.begin(session.commands.park());
        }
    }

    /** A stall must not make the next reading early by as much. */
    private long lead(long tookMicros) {
        return Math.min(tookMicros, Math.min(LONGEST_READING_MICROS, timetable.periodMicros() * 9 / 10));
    }

    private long leadMicros() {
        return !timetable.isSine()
                ? readingMicros
                : Math.round(readsNext ? READ_AFTER_SHARE * readingMicros : SET_AFTER_SHARE * settingMicros);
    }

    /** A reading ends a level, so that it stands for the time since the one before. */
    private void readAndMoveOn() throws IOException, Session.Refusal {
        long sentMicros = nowMicros();
        long atMicros = Math.max(dueMicros, sentMicros + readingMicros);
        boolean ends = atMicros >= timetable.durationMicros();
        Measured measured =
                session.read(ends ? session.commands.park() : session.regulator.level(program, timetable, atMicros));
        long answeredMicros = nowMicros();
        readingMicros = lead(answeredMicros - sentMicros);
        boolean isNearlyWhole = ends && answeredMicros > timetable.durationMicros() - NEARLY_MICROS;
        report(measured, isNearlyWhole ? Math.max(timetable.durationMicros(), answeredMicros) : answeredMicros);
        if (ends) {
            end(readAtMicros, true);
            return;
        }
        if (measured != null && program.output() instanceof Output.Voltage hold) {
            session.regulator.trim(hold, measured);
            session.obey(session.regulator.level(program, timetable, atMicros));
        }
        dueMicros = timetable.nextMicros(atMicros);
    }

    private void stepSine() throws IOException, Session.Refusal {
        long sentMicros = nowMicros();
        if (readsNext) {
            Measured measured = session.read("");
            readingMicros = lead(nowMicros() - sentMicros);
            report(measured, sentMicros + Math.round(READ_AFTER_SHARE * (nowMicros() - sentMicros)));
            dueMicros = timetable.nextMicros(dueMicros);
        } else {
            long atMicros = Math.max(dueMicros, sentMicros);
            if (atMicros >= timetable.durationMicros()) {
                session.obey(session.commands.park());
                end(Math.max(timetable.durationMicros(), nowMicros()), true);
                return;
            }
            session.obey(session.regulator.level(program, timetable, atMicros));
            settingMicros = Math.min(nowMicros() - sentMicros, readingMicros);
            dueMicros = timetable.middleOfStairMicros(atMicros);
        }
        readsNext = !readsNext;
    }

    private void report(@Nullable Measured measured, long atMicros) throws Session.Refusal {
        long intervalMicros = atMicros - readAtMicros;
        // A simulator that runs fast outruns the host as a matter of course, and a steady current loses nothing by it.
        long allowedMicros = timetable.varies()
                ? timetable.longestIntervalMicros()
                : (long) (Math.max(1, speed) * (timetable.longestIntervalMicros() + 2_000_000));
        boolean late = intervalMicros > allowedMicros;
        if (measured == null || late) {
            events.add(new InstrumentEvent.Missed(
                    readAtMicros, atMicros, measured == null ? "garbled reading" : "a reading came late"));
        }
        if (measured != null && !(timetable.varies() && intervalMicros > TELLING_INTERVALS * allowedMicros)) {
            events.add(new InstrumentEvent.Sampled(measured.asSample(atMicros)));
        }
        readAtMicros = atMicros;
        lateInARow = late ? lateInARow + 1 : 0;
        if (lateInARow >= MOST_LATE) {
            throw new Session.Refusal(
                    "cannot keep up with its sample rate; run cellfarm doctor, and lower 'sample_rate'");
        }
    }

    private void fail(Session.Refusal refusal, long atMicros) throws IOException {
        session.switchOff();
        events.add(new InstrumentEvent.Fault(String.valueOf(refusal.getMessage())));
        end(atMicros, false);
    }

    private void end(long atMicros, boolean whole) {
        over = true;
        parking = false;
        events.add(new InstrumentEvent.Ended(Math.max(atMicros, readAtMicros), whole));
    }

    private long nowMicros() {
        return (long) (speed * (clock.monotonicMicros() - startedAtMicros));
    }
}
