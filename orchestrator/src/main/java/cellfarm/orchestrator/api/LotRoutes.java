package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.lot.Intake;
import cellfarm.orchestrator.lot.Lot;
import cellfarm.orchestrator.lot.LotAnalyses;
import cellfarm.orchestrator.lot.LotReport;
import cellfarm.orchestrator.lot.LotViews;
import cellfarm.orchestrator.lot.Lots;
import cellfarm.orchestrator.lot.Standing;
import cellfarm.orchestrator.lot.Station;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.lot.grading.Matching;
import cellfarm.orchestrator.lot.specification.PackLayout;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.report.Report;
import cellfarm.schema.lot.LotReader;
import cellfarm.schema.lot.Measure;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lots of incoming cells: their intake, station, grades, packs and reports. */
final class LotRoutes {
    private static final String LOT = HttpApi.ROOT + "/lots/:lot";

    private final Farm farm;
    private final Lots lots;

    LotRoutes(Farm farm) {
        this.farm = farm;
        lots = new Lots(farm);
    }

    void install(Router router, Pools pools) {
        Station station = new Station(farm, lots);
        Workers control = pools.control();
        control.answer(router.get(HttpApi.ROOT + "/lots"), this::list);
        pools.checking().answer(router.post(HttpApi.ROOT + "/lots"), 201, this::create);
        control.answer(
                router.get(HttpApi.ROOT + "/lot-specifications/example"),
                request -> Map.of("file_name", "specification.yaml", "text", Specification.example()));
        control.answer(router.get(LOT), request -> detail(id(request), List.of()));
        control.answer(router.get(LOT + "/cells"), this::cells);
        control.answer(router.get(LOT + "/cells/:serial"), this::cell);
        control.answer(router.post(LOT + "/cells/:serial/retest"), request -> {
            long id = id(request);
            lots.retest(
                    id,
                    find(lots.standing(id), request).position(),
                    request.body("reason").text("reason"));
            return cell(request);
        });
        control.answer(router.get(LOT + "/station"), request -> station.overview(id(request)));
        control.answer(router.post(LOT + "/scan"), request -> {
            Fields scan = request.body("code", "holding");
            return station.scan(id(request), scan.text("code"), scan.has("holding") ? scan.text("holding") : null);
        });
        control.answer(router.post(LOT + "/channels/:channel/mended"), request -> {
            lots.mend(id(request), request.path("channel"));
            return detail(id(request), List.of());
        });
        control.answer(router.post(LOT + "/close"), request -> {
            lots.close(id(request));
            return detail(id(request), List.of());
        });
        pools.bulk()
                .answer(
                        router.get(LOT + "/packs"),
                        request -> matching(lots.standing(id(request)).lot(), request)
                                .orElseThrow(() -> new BadInputException(
                                        "the specification names no pack, so give a layout, like 4s2p")));
        Download.serveReport(router, pools.bulk(), LOT, request -> "lot-" + request.path("lot"), this::report);
    }

    private long id(Request request) {
        String name = request.path("lot");
        return lots.idOf(name)
                .orElseThrow(() -> new Refusal(404, "there is no lot '" + name + "'; 'cellfarm lot list' shows them"));
    }

    private JsonNode list(Request request) {
        long cursor = request.whole("cursor", 0, Long.MAX_VALUE, Long.MAX_VALUE);
        List<LotReader.Head> found =
                farm.database().jdbi().withHandle(sql -> LotReader.before(sql, cursor, request.pageSize() + 1));
        return Views.page(
                "lots", found.stream().map(head -> LotViews.summary(head, lots)).toList(), request.pageSize());
    }

    private JsonNode create(Request request) {
        Fields body = request.body("name", "specification", "serials", "serials_file", "prefix", "known_cells");
        Fields specification = body.object("specification", "file_name", "text");
        LotAnalyses.Serials serials = serials(body);
        long id = new Intake(farm)
                .create(new Intake.Order(
                        body.text("name"),
                        specification.text("file_name"),
                        specification.text("text"),
                        serials,
                        orEmpty(body, "prefix"),
                        body.flag("known_cells")));
        return detail(id, serials.warnings());
    }

    private LotAnalyses.Serials serials(Fields body) {
        if (body.has("serials") == body.has("serials_file")) {
            throw new BadInputException("give either serials or serials_file");
        }
        if (body.has("serials")) {
            List<String> texts = body.textList("serials");
            return new LotAnalyses.Serials(
                    "serials",
                    IntStream.range(0, texts.size())
                            .mapToObj(at ->
                                    new LotAnalyses.Serial(at + 1, texts.get(at).strip()))
                            .toList(),
                    List.of());
        }
        Fields file = body.object("serials_file", "file_name", "base64", "column", "sheet");
        byte[] content;
        try {
            content = Base64.getDecoder().decode(file.text("base64"));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("base64 must hold the file's bytes in Base64, and nothing else");
        }
        return farm.analyses()
                .lots()
                .readSerials(file.text("file_name"), content, orEmpty(file, "column"), orEmpty(file, "sheet"));
    }

    private static String orEmpty(Fields fields, String name) {
        return fields.has(name) ? fields.text(name) : "";
    }

    private JsonNode detail(long id, List<String> warnings) {
        Standing standing = lots.standing(id);
        return LotViews.detail(standing, lots.earlier(standing.lot()), warnings);
    }

    private JsonNode cells(Request request) {
        Standing standing = lots.standing(id(request));
        Optional<String> grade = request.text("grade");
        List<ObjectNode> found = standing.lot().cells().stream()
                .skip(request.whole("cursor", 0, Long.MAX_VALUE, 0))
                .filter(cell -> grade.map(Json.nameOf(cell.grade())::equals).orElse(true))
                .limit(request.pageSize() + 1L)
                .map(cell -> LotViews.cell(standing, cell))
                .toList();
        return Views.page("cells", found, request.pageSize());
    }

    private JsonNode cell(Request request) {
        Standing standing = lots.standing(id(request));
        return LotViews.cellWithTests(standing, find(standing, request));
    }

    private static GradedCell find(Standing standing, Request request) {
        String serial = request.path("serial");
        return standing.lot()
                .find(serial)
                .orElseThrow(() -> new Refusal(404, "lot " + standing.lot().name() + " has no cell '" + serial + "'"));
    }

    private static Optional<Matching> matching(Lot lot, Request request) {
        int most = (int) request.whole("packs", 1, Integer.MAX_VALUE, Integer.MAX_VALUE);
        Optional<PackLayout> layout =
                request.text("layout").map(PackLayout::parse).or(() -> Optional.ofNullable(lot.specification.pack()));
        if (layout.isPresent()
                && Stream.of(Measure.CAPACITY_AH, Measure.DC_RESISTANCE_OHM, Measure.AC_RESISTANCE_OHM)
                        .noneMatch(lot.specification::asks)) {
            throw new BadInputException("packs are matched by capacity or resistance, and this lot has neither");
        }
        return layout.map(shape -> Matching.of(lot.cells(), shape, most, request.flag("marginal")));
    }

    private Report report(Request request) {
        Standing standing = lots.standing(id(request));
        return LotReport.of(farm.database(), standing, lots.earlier(standing.lot()), matching(standing.lot(), request));
    }
}
