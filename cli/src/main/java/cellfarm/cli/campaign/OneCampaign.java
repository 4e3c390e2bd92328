package cellfarm.cli.campaign;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.campaign.CampaignStatus;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** A command about one campaign of a farm. */
abstract class OneCampaign extends ClientCommand {
    @Parameters(index = "0", paramLabel = "ID", description = "The campaign's number.")
    long id;

    static <T> T as(Class<T> type, JsonNode answer) {
        return Json.read(answer.toString(), type);
    }

    CampaignStatus get(FarmClient client) {
        return as(CampaignStatus.class, client.connection.get("campaigns/" + id));
    }

    /** Asks for a change, and says what came of it. */
    void post(FarmClient client, String action, @Nullable Object body, Function<CampaignStatus, String> text) {
        JsonNode answer = client.connection.send("POST", "campaigns/" + id + "/" + action, body);
        console.result(answer, () -> CampaignText.plain(text.apply(as(CampaignStatus.class, answer))));
    }
}
