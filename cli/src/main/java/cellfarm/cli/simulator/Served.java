package cellfarm.cli.simulator;

import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.util.function.LongSupplier;

/**
 * A simulated instrument of any kind, whose time passes only through its link.
 *
 * @param nextEventMicros when it next speaks unasked, on its clock; {@code Long.MAX_VALUE} for never
 */
record Served(LinkOpener link, Clock clock, LongSupplier nextEventMicros) {
    static Served of(SimulatedBench bench) {
        return new Served(bench.link(0), bench.clock(), bench::nextEventMicros);
    }

    static Served of(SourceMeterBench bench) {
        return new Served(bench::open, bench.clock(), () -> Long.MAX_VALUE);
    }
}
