package cellfarm.cli.bench;

import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.farm.ServingCommand;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** A command that measures something on a farm of its own, and leaves nothing behind. */
abstract class Benchmark extends ServingCommand {
    @Option(
            names = "--scratch",
            paramLabel = "DIR",
            description = "A folder on the disk to measure (default: the temporary folder).")
    private Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

    /** Throws {@link BadInputException} before anything is started. */
    abstract void checkOptions();

    abstract Figures measure(ScratchFarm farm) throws IOException, InterruptedException;

    @Override
    protected final int serve(Lifecycle lifecycle) throws InterruptedException {
        checkOptions();
        try {
            DataFolder data = DataFolder.open(
                    Files.createTempDirectory(DataFolder.open(scratch).root(), "cellfarm-bench-"));
            lifecycle.atClose(data::delete);
            Figures figures = measure(new ScratchFarm(lifecycle, console, data));
            figures.count("cores", "Cores", Runtime.getRuntime().availableProcessors());
            console.result(figures.document(), figures::toString);
            return figures.lostNothing() ? 0 : 1;
        } catch (IOException e) {
            throw new ExplainedException("the benchmark failed in " + scratch + ": " + e.getMessage(), e);
        }
    }

    static void requireRange(String option, double value, long least, long greatest) {
        if (!(value >= least && value <= greatest)) {
            throw new BadInputException(option + " must be from " + least + " to " + greatest + ".");
        }
    }

    static double secondsSince(long startNanos) {
        return (double) (System.nanoTime() - startNanos) / 1e9;
    }

    /** The whole computer's, where Linux tells it. */
    static double cpuS() throws IOException {
        Path stat = Path.of("/proc/stat");
        if (!Files.exists(stat)) {
            return Double.NaN;
        }
        String[] ticks = Files.readAllLines(stat).get(0).split(" +", -1);
        return IntStream.of(1, 2, 3, 6, 7)
                        .mapToLong(column -> Long.parseLong(ticks[column]))
                        .sum()
                / 100.0;
    }
}
