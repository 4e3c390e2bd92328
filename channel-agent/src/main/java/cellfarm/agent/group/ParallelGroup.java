package cellfarm.agent.group;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Scale;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Units in parallel. Its samples are the first unit's, with the currents of all summed and the hottest heat sink. Any
 * unit's fault is the group's.
 */
public final class ParallelGroup implements Instrument {
    /** How long a sample of the first unit waits for the others' of the same moment. They start a little later. */
    private static final long SKEW_MICROS = 20_000;

    private static final int MOST_WAITS = 3;
    private static final double SENSE_DISAGREES_V = 0.1;
    private static final long STEADY_MICROS = 100_000;

    private final List<Member> members = new ArrayList<>();
    private final Member first;
    private final List<Member> others;
    private final Shares shares;
    private final Calibration calibration;
    private final Queue<InstrumentEvent> events = new ArrayDeque<>();
    private Output whole = new Output.Current(0, 1);
    private boolean halted;
    private boolean faulted;
    private boolean endOwed;

    /** Takes two or more units of one kind. */
    public ParallelGroup(List<? extends Instrument> units) {
        units.forEach(unit -> members.add(new Member(members.size() + 1, unit)));
        first = members.get(0);
        others = members.subList(1, members.size());
        shares = new Shares(units.size(), first.unit.capabilities().maxCurrentA());
        Calibration own = first.unit.calibration();
        calibration = new Calibration(
                own.voltage(), new Scale(own.current().perCount(), 0), own.temperature(), own.fittedSensors());
    }

    @Override
    public Capabilities capabilities() {
        return first.unit.capabilities().inParallel(members.size());
    }

    @Override
    public Calibration calibration() {
        return calibration;
    }

    @Override
    public double sampleRateHz(Program program) {
        return first.unit.sampleRateHz(program);
    }

    @Override
    public String identity() {
        return members.stream().map(member -> member.unit.identity()).collect(Collectors.joining("+"));
    }

    @Override
    public double unreachableShare() {
        long count = members.stream().filter(member -> member.unreachable).count();
        return count == 0 ? 1 : (double) count / members.size();
    }

    @Override
    public void connect() throws IOException {
        close();
        members.forEach(member -> member.unreachable = false);
        orderAll(Instrument::connect);
    }

    @Override
    public void load(Program program) throws IOException {
        whole = program.output();
        for (Member member : members) {
            Output share = member.equals(first) ? shares.first(whole) : shares.other(whole);
            member.load(new Program(share, program.sampleRateHz(), program.fastStart(), program.backstop()));
        }
    }

    @Override
    public void start() throws IOException {
        halted = false;
        faulted = false;
        endOwed = true;
        // The regulating unit goes last: started alone, it would first take more than its share.
        for (int index = members.size() - 1; index >= 0; index--) {
            members.get(index).order(Instrument::start);
            members.get(index).playing = true;
        }
    }

    @Override
    public @Nullable InstrumentEvent poll(long timeoutMicros) throws IOException {
        if (events.isEmpty()) {
            Member awaited = members.stream()
                    .filter(member -> member.playing)
                    .findFirst()
                    .orElse(first);
            InstrumentEvent event = awaited.poll(timeoutMicros);
            for (Member other : others) {
                take(other, other.equals(awaited) ? event : null);
                drain(other, 0);
            }
            if (awaited.equals(first)) {
                takeFirst(event);
            }
            endTogether();
        }
        return events.poll();
    }

    @Override
    public void halt() throws IOException {
        halted = true;
        orderAll(Instrument::halt);
    }

    @Override
    public void close() {
        events.clear();
        endOwed = false;
        for (Member member : members) {
            member.playing = false;
            member.unit.close();
        }
    }

    /** One unit's failure must not keep the order from the rest. */
    private void orderAll(Member.Order order) throws IOException {
        IOException failure = null;
        for (Member member : members) {
            try {
                member.order(order);
            } catch (IOException e) {
                failure = failure == null ? e : failure;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void drain(Member other, long timeoutMicros) throws IOException {
        InstrumentEvent event = other.playing ? other.poll(timeoutMicros) : null;
        while (event != null) {
            take(other, event);
            event = other.playing ? other.poll(0) : null;
        }
    }

    private void take(Member member, @Nullable InstrumentEvent event) {
        if (event instanceof InstrumentEvent.Sampled sampled) {
            member.waiting.add(sampled.sample());
            fault(halted ? null : member.imbalance(sampled.sample()));
        } else if (event instanceof InstrumentEvent.Fault fault) {
            fault("on unit " + member.number + " of the group, " + fault.message());
        }
    }

    private void takeFirst(@Nullable InstrumentEvent event) throws IOException {
        take(first, event);
        if (event instanceof InstrumentEvent.Missed) {
            events.add(event);
        }
        Sample sample = first.waiting.poll();
        if (sample == null) {
            return;
        }
        for (Member other : others) {
            for (int waits = 0;
                    !other.catchUp(sample.timeMicros()) && !faulted && waits < (other.latest == null ? MOST_WAITS : 1);
                    waits++) {
                drain(other, SKEW_MICROS);
            }
        }
        if (others.stream().allMatch(other -> other.latest != null)) {
            events.add(new InstrumentEvent.Sampled(sum(sample)));
        } else if (!halted && !faulted) {
            events.add(new InstrumentEvent.Missed(
                    Math.max(0, sample.timeMicros() - 1000), sample.timeMicros(), "a unit of the group is late"));
        }
        if (!halted && shares.isStale(whole, first.reading(sample))) {
            halt();
        }
    }

    private Sample sum(Sample sample) {
        Reading own = first.reading(sample);
        double currentA = own.currentA();
        int[] temperatureCounts = sample.temperatureCounts().clone();
        for (Member other : others) {
            Sample latest = requireNonNull(other.latest);
            Reading reading = other.reading(latest);
            currentA += reading.currentA();
            temperatureCounts[Sample.HEAT_SINK] =
                    Math.max(temperatureCounts[Sample.HEAT_SINK], latest.temperatureCounts()[Sample.HEAT_SINK]);
            // Each unit's backstop is only as good as its own sense leads.
            if (whole instanceof Output.Current
                    && !halted
                    && latest.timeMicros() == sample.timeMicros()
                    && (sample.timeMicros() >= STEADY_MICROS || whole.peakCurrentA() == 0)
                    && Math.abs(reading.voltageV() - own.voltageV()) > SENSE_DISAGREES_V) {
                fault(String.format(
                        Locale.ROOT,
                        "unit %d of the group reads %.3f V and unit 1 reads %.3f V; check their sense leads",
                        other.number,
                        reading.voltageV(),
                        own.voltageV()));
            }
        }
        return new Sample(
                sample.timeMicros(),
                sample.voltageCounts(),
                (int) calibration.current().toCounts(currentA),
                temperatureCounts);
    }

    private void endTogether() throws IOException {
        if (!endOwed) {
            return;
        }
        if (members.stream().noneMatch(member -> member.playing)) {
            endOwed = false;
            events.add(requireNonNull(first.ended));
        } else if (!halted
                && whole instanceof Output.Voltage
                && members.stream().anyMatch(member -> !member.playing)) {
            // A hold's units do not end at one moment, and none may go on without the others.
            halt();
        }
    }

    private void fault(@Nullable String message) {
        if (message != null && !faulted) {
            faulted = true;
            events.add(new InstrumentEvent.Fault(message));
        }
    }
}
