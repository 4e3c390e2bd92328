package cellfarm.cli.bench;

import java.util.List;
import picocli.CommandLine.Command;

/** This package's subcommands. */
public final class BenchCommands {
    public static final List<Class<?>> ALL = List.of(Bench.class);

    private BenchCommands() {}

    @Command(
            name = "bench",
            description = "Measure this computer on a scratch farm, beside a baseline.",
            subcommands = {
                IngestBench.class,
                CodecBench.class,
                RackBench.class,
                LabBench.class,
                AgentBench.class,
                PlotBench.class,
                SpectrumBench.class,
                BdfBench.class,
                SoakBench.class
            })
    static final class Bench {}
}
