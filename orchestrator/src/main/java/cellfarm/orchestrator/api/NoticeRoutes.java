package cellfarm.orchestrator.api;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.notice.Courier;
import cellfarm.orchestrator.notice.Signatures;
import cellfarm.schema.notice.Deliveries;
import cellfarm.schema.notice.NoticeList;
import cellfarm.schema.notice.Webhooks;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Notices, and webhooks. Those are for admins: the orchestrator calls their addresses, which often hold secrets. */
final class NoticeRoutes {
    private final NoticeList notices;
    private final Webhooks webhooks;
    private final Deliveries deliveries;
    private final Courier courier;

    NoticeRoutes(Farm farm) {
        notices = new NoticeList(farm.database());
        webhooks = new Webhooks(farm.database());
        deliveries = new Deliveries(farm.database());
        courier = new Courier(farm.database().farmId(), Courier.TIMEOUT);
    }

    void install(Router router, Pools pools) {
        Workers workers = pools.control();
        workers.answer(router.get(HttpApi.ROOT + "/notices"), this::notices);
        workers.answer(router.post(HttpApi.ROOT + "/notices/:notice/acknowledge"), this::acknowledge);
        String all = HttpApi.ROOT + "/webhooks";
        String one = all + "/:webhook";
        workers.answer(Gate.admin(router.get(all)), request -> Map.of("webhooks", webhooks.list()));
        workers.answer(Gate.admin(router.post(all)), 201, this::add);
        workers.answer(Gate.admin(router.delete(one)), this::remove);
        workers.answer(Gate.admin(router.post(one + "/retry")), this::retry);
        workers.answer(Gate.admin(router.get(one + "/deliveries")), this::deliveries);
        pools.bulk().answer(Gate.admin(router.post(one + "/test")), this::test);
    }

    private ObjectNode notices(Request request) {
        List<String> kinds =
                request.text("kind").map(text -> List.of(text.split(",", -1))).orElse(List.of());
        boolean onlyOpen = request.flag("open");
        return page("notices", notices.page(kinds, onlyOpen, cursor(request), request.pageSize() + 1), request);
    }

    private NoticeList.Notice acknowledge(Request request) {
        long id = request.number("notice");
        notices.acknowledge(id, request.caller().name());
        return notices.find(id).orElseThrow(() -> new Refusal(404, "there is no notice " + id));
    }

    private ObjectNode add(Request request) {
        Fields body = request.body("url", "kinds");
        Courier.checkUrl(body.text("url"));
        String secret = Signatures.newSecret();
        long id = webhooks.add(body.text("url"), body.textList("kinds"), secret);
        return Json.MAPPER.<ObjectNode>valueToTree(known(id)).put("secret", secret);
    }

    private Webhooks.Webhook remove(Request request) {
        Webhooks.Webhook last = known(request.number("webhook"));
        webhooks.remove(last.id());
        return last;
    }

    private Webhooks.Webhook retry(Request request) {
        deliveries.retry(request.number("webhook"));
        return known(request.number("webhook"));
    }

    private ObjectNode deliveries(Request request) {
        long id = known(request.number("webhook")).id();
        return page("deliveries", deliveries.page(id, cursor(request), request.pageSize() + 1), request);
    }

    private ObjectNode test(Request request) {
        long id = request.number("webhook");
        Optional<String> failure = courier.test(webhooks.target(id).orElseThrow(() -> unknown(id)));
        return Json.MAPPER
                .createObjectNode()
                .put("delivered", failure.isEmpty())
                .put("failure", failure.orElse(null));
    }

    private Webhooks.Webhook known(long id) {
        return webhooks.list().stream()
                .filter(webhook -> webhook.id() == id)
                .findFirst()
                .orElseThrow(() -> unknown(id));
    }

    private static Refusal unknown(long id) {
        return new Refusal(404, "there is no webhook " + id + "; 'cellfarm webhook list' lists them");
    }

    private static long cursor(Request request) {
        return request.whole("cursor", 0, Long.MAX_VALUE, Long.MAX_VALUE);
    }

    private static ObjectNode page(String name, List<?> found, Request request) {
        return Views.page(
                name, found.stream().map(Json.MAPPER::<ObjectNode>valueToTree).toList(), request.pageSize());
    }
}
