package cellfarm.agent.rack;

import cellfarm.agent.amplifier.Assumptions;
import cellfarm.core.message.Hello;
import cellfarm.core.sample.Calibration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The channels that one agent process drives. */
public record Rack(String agent, List<Channel> channels) {
    /**
     * One channel.
     *
     * @param accelerated whether it is a simulator that runs faster than real time
     */
    public record Channel(String name, Unit unit, Hello.@Nullable Cell cell, boolean accelerated) {}

    /** One amplifier. */
    public record Unit(String port, Assumptions assumptions, Calibration calibration) {}
}
