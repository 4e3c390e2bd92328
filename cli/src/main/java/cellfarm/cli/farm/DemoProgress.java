package cellfarm.cli.farm;

import cellfarm.agent.uplink.Uplink;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.terminal.Console;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Follows the demo's runs through the API and tells how they are doing. */
final class DemoProgress {
    private static final long POLL_MILLIS = 250;
    private static final long LINE_EVERY_MICROS = 3_000_000;

    private final FarmClient client;
    private final Console console;
    private long lineDueMicros = Clock.SYSTEM.monotonicMicros();

    DemoProgress(FarmClient client, Console console) {
        this.client = client;
        this.console = console;
    }

    /** Waits until the farm has heard of the cells from their agent. */
    void awaitCells(Set<String> cellIds, Uplink uplink) throws InterruptedException {
        long deadlineMicros = Clock.SYSTEM.monotonicMicros() + 60_000_000;
        while (!uplink.isConnected()) {
            if (Clock.SYSTEM.monotonicMicros() > deadlineMicros) {
                throw new ExplainedException("the agents of " + cellIds.size() + " cells could not join the farm: "
                        + uplink.problem().orElse("unknown cause"));
            }
            Thread.sleep(POLL_MILLIS / 5);
        }
    }

    /** Returns the runs once they have ended and been analysed. */
    List<JsonNode> awaitResults(Set<Long> runIds) throws InterruptedException {
        while (true) {
            List<JsonNode> runs = client.runs().stream()
                    .filter(run -> runIds.contains(run.path("id").asLong()))
                    .toList();
            long ended = runs.stream().filter(DemoProgress::hasEnded).count();
            if (runs.stream().allMatch(DemoProgress::isDone)) {
                return runs;
            }
            if (Clock.SYSTEM.monotonicMicros() >= lineDueMicros) {
                lineDueMicros = Clock.SYSTEM.monotonicMicros() + LINE_EVERY_MICROS;
                console.say(line(runs, ended));
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    static boolean isDone(JsonNode run) {
        return hasEnded(run) && run.path("analysis_pending").asInt() == 0;
    }

    private static boolean hasEnded(JsonNode run) {
        return Json.read(run.path("state").toString(), RunState.class).hasEnded();
    }

    private String line(List<JsonNode> runs, long ended) {
        double hours = runs.stream()
                        .mapToDouble(run -> run.path("test_time_s").asDouble())
                        .max()
                        .orElse(0)
                / 3600;
        long samples =
                runs.stream().mapToLong(run -> run.path("samples").asLong()).sum();
        String doing = client.channels().stream()
                .map(channel -> channel.at("/live/run"))
                .filter(run -> run.hasNonNull("step"))
                .min(Comparator.comparingInt(run -> run.path("step_count").asInt()))
                .map(run -> "step " + run.path("step_count") + " of " + run.path("step_total") + ": "
                        + run.path("step").asText())
                .orElse(ended == runs.size() ? "analysing" : samples == 0 ? "starting" : "storing");
        return String.format(
                Locale.ROOT, "%4.1f h  %,9d samples  %d of %d done  %s", hours, samples, ended, runs.size(), doing);
    }
}
