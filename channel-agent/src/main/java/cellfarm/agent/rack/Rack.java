package cellfarm.agent.rack;

import cellfarm.agent.amplifier.Assumptions;
import cellfarm.agent.channel.Recovery;
import cellfarm.core.message.Hello;
import cellfarm.core.sample.Calibration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The channels that one agent process drives. */
public record Rack(String agent, List<Channel> channels) {
    /**
     * One channel.
     *
     * @param units more than one for a parallel group, whose first has the cell's sensors and regulates
     */
    public record Channel(String name, List<Unit> units, Hello.@Nullable Cell cell, Recovery recovery) {}

    /** One amplifier. */
    public record Unit(String port, Assumptions assumptions, Calibration calibration) {}
}
