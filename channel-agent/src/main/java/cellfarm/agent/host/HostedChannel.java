package cellfarm.agent.host;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.link.Links;
import cellfarm.agent.rack.Rack;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import org.jspecify.annotations.Nullable;

/**
 * A channel to host.
 *
 * @param cell the cell that it is declared to hold
 * @param lockstepSpeed for a simulation whose time passes only as the agent reads: how many times faster than the
 *     host's time it may run; 0 when time does not wait for the agent
 */
public record HostedChannel(
        String name, Instrument instrument, Clock clock, Hello.@Nullable Cell cell, double lockstepSpeed) {
    /** A channel of a rack file, on the host's clock. Nothing is opened yet. */
    public static HostedChannel of(Rack.Channel channel) {
        Rack.Unit unit = channel.unit();
        Instrument amplifier = new Amplifier(
                Links.opener(unit.port(), unit.assumptions().baud()),
                Clock.SYSTEM,
                unit.assumptions(),
                unit.calibration(),
                channel.accelerated());
        return new HostedChannel(channel.name(), amplifier, Clock.SYSTEM, channel.cell(), 0);
    }
}
