package cellfarm.cli.client;

import cellfarm.cli.tls.Trust;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Topic;
import cellfarm.core.regime.RegimeSource;
import cellfarm.orchestrator.export.BdfExport;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The farm's HTTP API. Bad input is a {@link BadInputException}, any other failure an {@link ExplainedException}. */
public final class FarmClient {
    public final FarmConnection connection;

    public FarmClient(URI farm, String token) {
        this(farm, token, null);
    }

    /** Without a trust of its own, HTTPS trusts the authorities that Java does. */
    public FarmClient(URI farm, String token, @Nullable Trust trust) {
        connection = new FarmConnection(farm, token, trust);
    }

    /** {@code <cell>.bdf.csv}, made safe on every system. */
    public static String exportName(String cellId) {
        return BdfExport.fileName(cellId);
    }

    /** Queues a run and returns its id. */
    public long submit(RegimeSource regime, String cellId) {
        return submit(Map.of("regime", regime, "cell", cellId)).path("id").asLong();
    }

    JsonNode submit(Map<String, Object> submission) {
        return connection.submit("runs", submission, UUID.randomUUID().toString());
    }

    public JsonNode run(long runId) {
        return connection.get("runs/" + runId);
    }

    /** Every run, oldest first. */
    public List<JsonNode> runs() {
        List<JsonNode> runs = allPages("runs");
        Collections.reverse(runs);
        return runs;
    }

    /** The newest runs, oldest first. */
    List<JsonNode> latestRuns(int count) {
        List<JsonNode> runs = items(connection.get("runs?limit=" + count), "runs");
        Collections.reverse(runs);
        return runs;
    }

    public List<JsonNode> channels() {
        return items(connection.get("channels"), "channels");
    }

    /** Writes a run's samples and, beside them, its metadata, which it returns. Neither file is ever left in part. */
    public JsonNode export(long runId, Path csv) {
        return ExportDownload.save(connection, runId, csv);
    }

    /** The action is the last word of the route, such as pause. */
    public JsonNode act(long runId, String action) {
        return connection.send("POST", "runs/" + runId + "/" + action, null);
    }

    /** Halts one channel or, for null, all. */
    JsonNode estop(@Nullable String channel) {
        return connection.send("POST", channel == null ? "estop" : channelPath(channel) + "/estop", null);
    }

    JsonNode drain(String channel, String reason) {
        return connection.send("PUT", channelPath(channel) + "/drain", Map.of("reason", reason));
    }

    JsonNode undrain(String channel) {
        return connection.send("DELETE", channelPath(channel) + "/drain", null);
    }

    JsonNode jobs() {
        return connection.get("jobs");
    }

    JsonNode retryParkedJobs() {
        return connection.send("POST", "jobs/retry", null);
    }

    public JsonNode clear(String channel) {
        return connection.send("POST", channelPath(channel) + "/clear", null);
    }

    JsonNode spectrum(long runId, int stepCount) {
        return connection.get("runs/" + runId + "/spectrum?step=" + stepCount);
    }

    JsonNode leads() {
        return connection.get("leads");
    }

    JsonNode leads(String method, String channel, @Nullable Long fromRun, @Nullable Object body) {
        return connection.send(
                method, channelPath(channel) + "/leads" + (fromRun == null ? "" : "?from_run=" + fromRun), body);
    }

    public List<JsonNode> cells() {
        return allPages("cells");
    }

    /** Returns the name that the file gives the type. */
    public String addCellType(String fileName, String text) {
        return connection
                .send("POST", "cell-types", Map.of("file_name", fileName, "text", text))
                .path("name")
                .asText();
    }

    public JsonNode addCell(String cellId, String cellType) {
        return connection.send("POST", "cells", Map.of("id", cellId, "cell_type", cellType));
    }

    public JsonNode load(String cellId, String channel) {
        return connection.send("PUT", channelPath(channel) + "/cell", Map.of("cell", cellId));
    }

    public JsonNode unload(String channel) {
        return connection.send("DELETE", channelPath(channel) + "/cell", null);
    }

    /** The answer's {@code token} is the secret. */
    public JsonNode createToken(String name, String role, List<String> channels) {
        return connection.send("POST", "tokens", Map.of("name", name, "role", role, "channels", channels));
    }

    List<JsonNode> tokens() {
        return items(connection.get("tokens"), "tokens");
    }

    JsonNode revokeToken(long id) {
        return connection.send("DELETE", "tokens/" + id, null);
    }

    /** The newest entries that match, oldest first. */
    List<JsonNode> audit(String name, String action, int count) {
        String query = "audit?name=" + URLEncoder.encode(name, StandardCharsets.UTF_8) + "&action="
                + URLEncoder.encode(action, StandardCharsets.UTF_8);
        List<JsonNode> entries = new ArrayList<>();
        String cursor = "";
        while (entries.size() < count) {
            JsonNode page = connection.get(query + cursor + "&limit=" + Math.min(500, count - entries.size()));
            entries.addAll(items(page, "audit"));
            if (!page.hasNonNull("next")) {
                break;
            }
            cursor = "&cursor=" + page.path("next").asLong();
        }
        Collections.reverse(entries);
        return entries;
    }

    public List<JsonNode> allPages(String name) {
        JsonNode page = connection.get(name);
        List<JsonNode> all = items(page, name);
        while (page.hasNonNull("next")) {
            page = connection.get(
                    name + "?cursor=" + URLEncoder.encode(page.path("next").asText(), StandardCharsets.UTF_8));
            all.addAll(items(page, name));
        }
        return all;
    }

    private static List<JsonNode> items(JsonNode page, String name) {
        List<JsonNode> items = new ArrayList<>();
        page.path(name).forEach(items::add);
        return items;
    }

    private static String channelPath(String channel) {
        if (!Topic.NAME.matcher(channel).matches()) {
            throw new BadInputException("'" + channel + "' is not a channel's name; 'cellfarm status' lists them");
        }
        return "channels/" + channel;
    }
}
