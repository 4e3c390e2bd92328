package cellfarm.agent.group;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.instrument.SilentInstrumentException;
import cellfarm.agent.safety.FollowWatch;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One unit of a group, and what it has said of the present program. */
final class Member {
    final int number;
    final Instrument unit;
    /** Samples that the first unit's have not yet caught up with. */
    final Deque<Sample> waiting = new ArrayDeque<>();

    @Nullable
    Sample latest;

    InstrumentEvent.@Nullable Ended ended;
    boolean playing;
    boolean unreachable;
    private @Nullable FollowWatch watch;

    /** Something to do with a unit. */
    interface Order {
        void give(Instrument unit) throws IOException;
    }

    Member(int number, Instrument unit) {
        this.number = number;
        this.unit = unit;
    }

    void order(Order order) throws IOException {
        try {
            order.give(unit);
        } catch (IOException e) {
            throw named(e);
        }
    }

    void load(Program program) throws IOException {
        order(instrument -> instrument.load(program));
        watch = new FollowWatch(program.output(), unit.sampleRateHz(program), 1, false);
        waiting.clear();
        latest = null;
        ended = null;
    }

    @Nullable
    InstrumentEvent poll(long timeoutMicros) throws IOException {
        try {
            InstrumentEvent event = unit.poll(timeoutMicros);
            if (event instanceof InstrumentEvent.Ended end) {
                ended = end;
                playing = false;
            }
            return event;
        } catch (IOException e) {
            throw named(e);
        }
    }

    /** Why the unit does not carry its share, or null. */
    @Nullable
    String imbalance(Sample sample) {
        String problem = requireNonNull(watch).check(reading(sample));
        return problem == null ? null : "imbalance in the group: on unit " + number + ", " + problem;
    }

    Reading reading(Sample sample) {
        return Reading.of(sample, unit.calibration());
    }

    /** Makes {@link #latest} the last sample up to a time, and says whether the unit has got that far. */
    boolean catchUp(long timeMicros) {
        while (!waiting.isEmpty() && waiting.peek().timeMicros() <= timeMicros) {
            latest = waiting.poll();
        }
        return !playing || !waiting.isEmpty() || (latest != null && latest.timeMicros() == timeMicros);
    }

    private IOException named(IOException failure) {
        unreachable = true;
        String message = "unit " + number + " of the group: " + failure.getMessage();
        return failure instanceof SilentInstrumentException
                ? new SilentInstrumentException(message)
                : new IOException(message, failure);
    }
}
