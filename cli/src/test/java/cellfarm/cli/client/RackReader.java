package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.Json;
import cellfarm.core.testing.Eventually;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Follows {@code /live} as the console does, and holds the rack that its events add up to. */
final class RackReader implements AutoCloseable {
    private final Map<String, ObjectNode> channels = new HashMap<>();
    private final List<String> kinds = new ArrayList<>();
    private final CompletableFuture<?> reading;
    private final Stream<String> lines;
    private JsonNode lastEvent = Json.MAPPER.missingNode();

    RackReader(URI farm, String token) throws IOException, InterruptedException {
        HttpResponse<Stream<String>> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(farm.resolve("/api/v1/live"))
                                .header("Authorization", "Bearer " + token)
                                .build(),
                        HttpResponse.BodyHandlers.ofLines());
        assertThat(response.headers().firstValue("Content-Type")).hasValue("text/event-stream");
        lines = response.body();
        reading = CompletableFuture.runAsync(() -> lines.forEach(this::take), task -> new Thread(task).start());
    }

    /** Waits until a channel's field, named by a JSON pointer, reads so; and gives the channel. */
    JsonNode await(String channel, String pointer, String value) {
        Eventually.until(
                channel + pointer + " is " + value,
                () -> channel(channel).at(pointer).asText().equals(value));
        return channel(channel);
    }

    synchronized JsonNode channel(String name) {
        return channels.getOrDefault(name, Json.MAPPER.createObjectNode()).deepCopy();
    }

    synchronized JsonNode lastEvent() {
        return lastEvent;
    }

    synchronized List<String> kinds() {
        return List.copyOf(kinds);
    }

    boolean hasEnded() {
        return reading.isDone();
    }

    @Override
    public void close() {
        lines.close();
    }

    private synchronized void take(String line) {
        if (line.startsWith("event: ")) {
            kinds.add(line.substring("event: ".length()));
        } else if (line.startsWith("data: ")) {
            lastEvent = Json.read(line.substring("data: ".length()), JsonNode.class);
            lastEvent
                    .path("channels")
                    .forEach(part -> channels.computeIfAbsent(
                                    part.path("name").asText(), name -> Json.MAPPER.createObjectNode())
                            .setAll((ObjectNode) part));
        }
    }
}
