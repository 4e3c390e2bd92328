package cellfarm.orchestrator.api;

import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.ExampleCampaigns;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.campaign.CampaignReport;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.orchestrator.campaign.Campaigns;
import cellfarm.schema.campaign.CampaignRows;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Ageing campaigns. */
final class CampaignRoutes {

    private final Farm farm;
    private final Campaigns campaigns;

    CampaignRoutes(Farm farm) {
        this.farm = farm;
        this.campaigns = new Campaigns(farm);
    }

    void install(Router router, Pools pools) {
        String all = HttpApi.ROOT + "/campaigns";
        String one = all + "/:campaign";
        Workers control = pools.control();
        control.answer(
                router.get(HttpApi.ROOT + "/campaign-examples"),
                request -> Map.of(
                        "examples",
                        ExampleCampaigns.NAMES.stream()
                                .flatMap(name -> ExampleCampaigns.find(name).stream())
                                .toList()));
        pools.checking().answer(router.post(all + "/plan"), request -> campaigns.plan(source(request)));
        pools.checking().answer(router.post(all), 201, request -> status(campaigns.start(source(request))));
        pools.bulk().answer(router.get(all), this::list);
        control.answer(router.get(one), request -> status(id(request)));
        control.answer(router.get(one + "/plan"), request -> {
            long id = id(request);
            return farm.database().jdbi().withHandle(sql -> new CampaignRows(sql).origin(id));
        });
        change(
                router,
                control,
                one + "/confirm",
                (id, request) -> campaigns.confirm(id, request.body("tasks").textList("tasks")));
        change(router, control, one + "/pause", (id, request) -> campaigns.setPaused(id, true));
        change(router, control, one + "/resume", (id, request) -> campaigns.setPaused(id, false));
        change(router, control, one + "/cancel", (id, request) -> campaigns.cancel(id));
        change(router, control, one + "/cells/:cell/retry", (id, request) -> campaigns.retry(id, request.path("cell")));
        change(
                router,
                control,
                one + "/cells/:cell/withdraw",
                (id, request) -> campaigns.withdraw(
                        id, request.path("cell"), request.body("reason").text("reason")));
        change(router, control, one + "/cells/:cell/move", (id, request) -> {
            Fields to = request.body("channel", "chamber");
            campaigns.move(
                    id,
                    request.path("cell"),
                    to.has("channel") ? to.text("channel") : null,
                    to.has("chamber") ? to.text("chamber") : null);
        });
        pools.bulk().answer(router.get(one + "/results"), request -> campaigns.results(id(request)));
        Download.serveReport(
                router,
                pools.bulk(),
                one,
                request -> "campaign-" + request.number("campaign"),
                request -> CampaignReport.of(farm, id(request)));
    }

    private void change(Router router, Workers workers, String path, BiConsumer<Long, Request> change) {
        workers.answer(router.post(path), request -> {
            long id = id(request);
            change.accept(id, request);
            return status(id);
        });
    }

    private JsonNode list(Request request) {
        long before = request.whole("cursor", 0, Long.MAX_VALUE, Long.MAX_VALUE);
        List<JsonNode> found = farm.database()
                .jdbi()
                .withHandle(sql -> new CampaignRows(sql)
                        .before(before, request.pageSize() + 1).stream()
                                .<JsonNode>map(head -> Json.MAPPER.valueToTree(CampaignStatus.of(
                                                sql, head, farm.clock().now())
                                        .campaign()))
                                .toList());
        return Views.page("campaigns", found, request.pageSize());
    }

    private CampaignStatus status(long id) {
        return farm.database()
                .jdbi()
                .withHandle(sql -> CampaignStatus.of(
                        sql,
                        new CampaignRows(sql).find(id).orElseThrow(),
                        farm.clock().now()));
    }

    private long id(Request request) {
        long id = request.number("campaign");
        return farm.database()
                .jdbi()
                .withHandle(sql -> new CampaignRows(sql).find(id))
                .orElseThrow(() ->
                        new Refusal(404, "there is no campaign " + id + "; 'cellfarm campaign status' lists them"))
                .id();
    }

    private static CampaignSource source(Request request) {
        Fields file = request.body("file_name", "text", "files");
        return new CampaignSource(file.text("file_name"), file.text("text"), file.texts("files"));
    }
}
