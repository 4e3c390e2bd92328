package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chamber.ChamberView;
import cellfarm.orchestrator.chamber.Chambers;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ReadingRows;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Chambers. Only an admin says where one is, since the orchestrator then opens that port or address. */
final class ChamberRoutes {
    private static final double COLDEST_C = -100;
    private static final double HOTTEST_C = 300;
    private static final double LONGEST_SOAK_S = 7 * 86_400;
    /** In the year 5138. */
    private static final long LAST_CURSOR_MICROS = 100_000_000_000_000_000L;

    private final Farm farm;
    private final Chambers chambers;

    ChamberRoutes(Farm farm) {
        this.farm = farm;
        this.chambers = new Chambers(farm);
    }

    void install(Router router, Pools pools) {
        Workers workers = pools.control();
        String one = HttpApi.ROOT + "/chambers/:chamber";
        workers.answer(
                router.get(HttpApi.ROOT + "/chambers"),
                request -> Map.of("chambers", chambers.describe(chambers.all())));
        workers.answer(router.get(one), this::view);
        workers.answer(Gate.admin(router.put(one)), this::put);
        workers.answer(Gate.admin(router.delete(one)), this::remove);
        workers.answer(router.post(one + "/set-points"), this::set);
        workers.answer(router.delete(one + "/set-points"), request -> change(request, chambers::cancel));
        workers.answer(router.post(one + "/confirm"), this::confirm);
        workers.answer(router.post(one + "/clear"), request -> change(request, chambers::clear));
        workers.answer(router.get(one + "/readings"), this::readings);
    }

    private ChamberView put(Request request) {
        Fields body = request.body("kind", "address", "min_c", "max_c", "channels", "tolerance_k", "soak_s", "replace");
        double minC = body.number("min_c", COLDEST_C, HOTTEST_C);
        double maxC = body.number("max_c", COLDEST_C, HOTTEST_C);
        boolean manual = body.text("kind").equals("manual");
        if (manual == body.has("address") || !(manual || body.text("kind").equals("watlow_f4"))) {
            throw new BadInputException("the kind is either watlow_f4, with an address, or manual, without one");
        }
        Chamber.Setup setup =
                manual ? Chamber.Setup.manual(minC, maxC) : Chamber.Setup.watlow(body.text("address"), minC, maxC);
        setup = body.has("tolerance_k") ? setup.withToleranceK(body.number("tolerance_k", 0.1, 10)) : setup;
        setup = body.has("soak_s") ? setup.withSoakS(body.number("soak_s", 0, LONGEST_SOAK_S)) : setup;
        String name = request.path("chamber");
        if (!body.flag("replace") && chambers.find(name).isPresent()) {
            throw new BadInputException("there already is a chamber " + name + "; give --replace to change it");
        }
        chambers.add(name, setup, body.textList("channels"));
        return view(request);
    }

    private ChamberView remove(Request request) {
        ChamberView last = view(request);
        chambers.remove(last.name());
        return last;
    }

    private ChamberView set(Request request) {
        Fields body = request.body("temperature_c", "now");
        double temperatureC = body.number("temperature_c", COLDEST_C, HOTTEST_C);
        return change(
                request,
                body.flag("now")
                        ? name -> chambers.setNow(name, temperatureC)
                        : name -> chambers.set(name, temperatureC));
    }

    private ChamberView confirm(Request request) {
        double temperatureC = request.body("temperature_c").number("temperature_c", COLDEST_C, HOTTEST_C);
        return change(
                request,
                name -> chambers.confirm(name, temperatureC, request.caller().name()));
    }

    private ObjectNode readings(Request request) {
        String name = known(request).name();
        int size = request.pageSize();
        long beforeMicros = request.whole("cursor", 0, LAST_CURSOR_MICROS, LAST_CURSOR_MICROS);
        List<ReadingRows.Reading> found =
                farm.database().jdbi().withHandle(sql -> new ReadingRows(sql).before(name, beforeMicros, size + 1));
        return Json.MAPPER
                .createObjectNode()
                .putPOJO("readings", found.stream().limit(size).toList())
                .put(
                        "next",
                        found.size() > size
                                ? Long.toString(ChronoUnit.MICROS.between(
                                        Instant.EPOCH, found.get(size - 1).readAt()))
                                : null);
    }

    private ChamberView change(Request request, Consumer<String> change) {
        change.accept(known(request).name());
        return view(request);
    }

    private ChamberView view(Request request) {
        return chambers.describe(List.of(known(request))).get(0);
    }

    private Chamber known(Request request) {
        String name = request.path("chamber");
        return chambers.find(name)
                .orElseThrow(() ->
                        new Refusal(404, "there is no chamber '" + name + "'; 'cellfarm chamber list' lists them"));
    }
}
