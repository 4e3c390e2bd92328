package cellfarm.cli.lot;

import cellfarm.cli.client.FarmConnection;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "scan",
        description =
                "Scan a cell, then a channel, and its tests start. Codes are read line by line, as a scanner types them.")
final class ScanCommand extends OneLotCommand {
    @Parameters(
            index = "1..*",
            paramLabel = "CODE",
            description = "Serial numbers and channels, in place of the scanner.")
    private List<String> codes = new ArrayList<>();

    private final List<JsonNode> answers = new ArrayList<>();
    private Set<String> said = Set.of();
    private @Nullable String holding;

    @Override
    void run(LotClient lot) {
        if (codes.isEmpty()) {
            listen(lot);
        }
        for (String code : codes) {
            JsonNode answer = scan(lot, code);
            if (isRefusal(answer)) {
                throw new BadInputException(answer.path("instruction").asText());
            }
            console.say(answer.path("instruction").asText());
        }
        if (console.wantsJson()) {
            console.result(Map.of("scans", answers), () -> "");
        }
    }

    private void listen(LotClient lot) {
        show(lot);
        console.say("An empty line shows the rack again, and Ctrl-D ends. Tests go on without this command.");
        ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
        Future<?> watching = watcher.scheduleWithFixedDelay(() -> tellNews(lot), 1, 1, TimeUnit.SECONDS);
        try {
            BufferedReader scanner = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line = scanner.readLine(); line != null; line = scanner.readLine()) {
                obey(lot, line);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            watching.cancel(false);
            watcher.shutdown();
        }
    }

    private synchronized void obey(LotClient lot, String line) {
        try {
            if (line.isBlank()) {
                show(lot);
            } else {
                JsonNode answer = scan(lot, line.replaceAll("\\p{Cc}", ""));
                // The operator's eyes are on the cells, so a refusal rings the bell.
                console.say((isRefusal(answer) ? "\u0007NO: " : "")
                        + answer.path("instruction").asText());
            }
        } catch (FarmConnection.Unreachable e) {
            holding = null;
            console.warn(e.getMessage() + " Scan the cell again.");
        }
    }

    private JsonNode scan(LotClient lot, String code) {
        JsonNode answer = lot.scan(code, holding);
        holding = answer.path("holding").textValue();
        answers.add(answer);
        return answer;
    }

    private static boolean isRefusal(JsonNode answer) {
        return answer.path("outcome").asText().equals("refused");
    }

    private synchronized void show(LotClient lot) {
        JsonNode station = lot.get("/station");
        said = tasks(station);
        console.say(LotText.station(station));
    }

    private synchronized void tellNews(LotClient lot) {
        try {
            Set<String> tasks = tasks(lot.get("/station"));
            tasks.stream().filter(task -> !said.contains(task)).forEach(console::say);
            said = tasks;
        } catch (ExplainedException e) {
            // The next scan says that the farm is away; until then there is no news.
        }
    }

    private static Set<String> tasks(JsonNode station) {
        Set<String> tasks = new LinkedHashSet<>();
        for (JsonNode bay : station.path("channels")) {
            String state = bay.path("state").asText();
            if (List.of("reseat", "unload", "flagged").contains(state)) {
                tasks.add((state.equals("reseat") ? "In " + bay.path("channel").asText() + ", " : "")
                        + bay.path("instruction").asText());
            }
        }
        if (station.at("/progress/testing").asInt()
                        + station.at("/progress/to_load").asInt()
                == 0) {
            tasks.add(station.path("instruction").asText());
        }
        return tasks;
    }
}
