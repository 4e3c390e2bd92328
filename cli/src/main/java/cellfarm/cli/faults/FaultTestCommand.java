package cellfarm.cli.faults;

import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm fault-test}. */
@Command(
        name = "fault-test",
        description = "Simulate a farm under crashes, partitions and lost messages, and check that nothing is lost.",
        footer = "%nA seed always gives the same story; '--first N --seeds 1' tells it.")
public final class FaultTestCommand implements Callable<Integer> {
    private static final int BATCH = 200;
    private static final int MOST_FAILURES = 20;

    @Mixin
    private Console console = new Console();

    @Option(names = "--seeds", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int seeds = 200;

    @Option(names = "--first", paramLabel = "SEED", description = "The first of them (default: ${DEFAULT-VALUE}).")
    private long first = 1;

    @Option(names = "--acknowledge-early", description = "Plant a flaw: acknowledge records before their commit.")
    private boolean acknowledgesEarly;

    private record Failure(long seed, List<String> broken) {}

    private record Result(
            long seeds, long records, Map<String, Long> faults, List<Failure> failures, List<String> story) {}

    @Override
    public Integer call() {
        if (seeds < 1) {
            throw new BadInputException("--seeds must be at least 1");
        }
        // The parts would warn of every fault that they are given.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.cellfarm", "off");
        Result result = simulate();
        console.result(result, () -> text(result));
        return result.failures().isEmpty() ? 0 : 1;
    }

    private Result simulate() {
        Map<String, Long> faults = new TreeMap<>();
        List<Failure> failures = new ArrayList<>();
        List<String> story = List.of();
        long records = 0;
        long done = 0;
        while (done < seeds && failures.size() < MOST_FAILURES) {
            for (Simulation.Outcome outcome : LongStream.range(done, Math.min(seeds, done + BATCH))
                    .parallel()
                    .mapToObj(at -> Simulation.run(first + at, acknowledgesEarly))
                    .toList()) {
                outcome.faults().forEach((kind, count) -> faults.merge(kind, count, Long::sum));
                records += outcome.records();
                story = seeds == 1 ? outcome.story() : story;
                done++;
                if (!outcome.broken().isEmpty()) {
                    failures.add(new Failure(outcome.seed(), outcome.broken()));
                }
            }
        }
        return new Result(done, records, faults, failures, story);
    }

    private static String text(Result result) {
        Table table = new Table("Fault", ">Times");
        result.faults().forEach((kind, count) -> table.add(kind, Long.toString(count)));
        List<String> lines = new ArrayList<>(result.story());
        lines.add(table.toString());
        result.failures().stream()
                .limit(MOST_FAILURES)
                .forEach(failure -> lines.add(
                        "Seed " + failure.seed() + ": " + failure.broken().get(0)));
        lines.add(String.format(
                Locale.ROOT,
                "%,d seeds and %,d records: %s.",
                result.seeds(),
                result.records(),
                result.failures().isEmpty()
                        ? "every promise was kept"
                        : result.failures().size() + " seeds broke a promise"));
        return String.join(System.lineSeparator(), lines);
    }
}
