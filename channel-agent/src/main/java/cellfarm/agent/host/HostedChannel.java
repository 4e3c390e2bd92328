package cellfarm.agent.host;

import cellfarm.agent.channel.Recovery;
import cellfarm.agent.group.ParallelGroup;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.journal.Journal;
import cellfarm.agent.rack.Rack;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import cellfarm.core.sample.Certificate;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A channel to host.
 *
 * @param cell the cell that it is declared to hold
 * @param lockstepSpeed for a simulation whose time passes only as the agent reads: how many times faster than the
 *     host's time it may run; 0 when time does not wait for the agent
 * @param journalView what the agent sees of its journal, so that a simulation can keep its own state there too
 * @param certificates those behind the instrument's calibration
 */
public record HostedChannel(
        String name,
        Instrument instrument,
        Clock clock,
        Hello.@Nullable Cell cell,
        Recovery recovery,
        double lockstepSpeed,
        UnaryOperator<Journal> journalView,
        List<Certificate> certificates) {
    public HostedChannel(
            String name,
            Instrument instrument,
            Clock clock,
            Hello.@Nullable Cell cell,
            Recovery recovery,
            double lockstepSpeed,
            UnaryOperator<Journal> journalView) {
        this(name, instrument, clock, cell, recovery, lockstepSpeed, journalView, List.of());
    }

    public HostedChannel(
            String name, Instrument instrument, Clock clock, Hello.@Nullable Cell cell, double lockstepSpeed) {
        this(name, instrument, clock, cell, Recovery.DEFAULT, lockstepSpeed, UnaryOperator.identity());
    }

    /** A channel of a rack file, on the host's clock. Nothing is opened yet. */
    public static HostedChannel of(Rack.Channel channel) {
        List<Instrument> units = channel.units().stream()
                .map(unit -> unit.instrument(channel.recovery().speed()))
                .toList();
        Instrument instrument = units.size() == 1 ? units.get(0) : new ParallelGroup(units);
        return new HostedChannel(
                channel.name(),
                instrument,
                Clock.SYSTEM,
                channel.cell(),
                channel.recovery(),
                0,
                UnaryOperator.identity(),
                channel.certificates());
    }
}
