package cellfarm.cli.lot;

import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.FarmConnection;
import cellfarm.cli.client.ReportFiles;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One lot's routes. */
record LotClient(FarmClient farm, String name) {
    JsonNode get(String path) {
        return farm.connection.get(route(path));
    }

    JsonNode post(String path, @Nullable Object body) {
        return farm.connection.send("POST", route(path), body);
    }

    JsonNode cell(String serial) {
        return get("/cells/" + FarmConnection.encode(serial));
    }

    List<JsonNode> cells() {
        List<JsonNode> cells = new ArrayList<>();
        for (String cursor = "0"; cursor != null; ) {
            JsonNode page = get("/cells?limit=500&cursor=" + cursor);
            page.path("cells").forEach(cells::add);
            cursor = page.path("next").textValue();
        }
        return cells;
    }

    JsonNode scan(String code, @Nullable String holding) {
        return post("/scan", holding == null ? Map.of("code", code) : Map.of("code", code, "holding", holding));
    }

    JsonNode mend(String channel) {
        return post("/channels/" + FarmConnection.encode(channel) + "/mended", null);
    }

    void saveReport(Path out, String query) {
        ReportFiles.save(farm, route(""), query, out);
    }

    private String route(String path) {
        return "lots/" + FarmConnection.encode(name) + path;
    }
}
