package cellfarm.orchestrator.api;

import cellfarm.core.link.Clock;
import cellfarm.orchestrator.Farm;
import cellfarm.schema.commissioning.Calibrations;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.RunReports;
import io.vertx.ext.web.Router;
import java.util.Map;

/** When channels were calibrated, and under which calibrations a run was measured. */
final class CalibrationRoutes {
    private final Calibrations calibrations;
    private final RackReport rack;
    private final RunReports runs;
    private final Clock clock;

    CalibrationRoutes(Farm farm) {
        calibrations = new Calibrations(farm.database());
        rack = new RackReport(farm.database());
        runs = new RunReports(farm.database());
        clock = farm.clock();
    }

    void install(Router router, Pools pools) {
        pools.control()
                .answer(
                        router.get(HttpApi.ROOT + "/calibrations"),
                        request -> Map.of("channels", calibrations.statuses(clock.now())));
        pools.control()
                .answer(
                        router.get(HttpApi.ROOT + "/channels/:channel/calibrations"),
                        request ->
                                Map.of("certificates", calibrations.ofChannel(RackRoutes.knownChannel(rack, request))));
        pools.control().answer(router.get(HttpApi.ROOT + "/runs/:run/calibrations"), request -> {
            long runId = request.runId();
            return Map.of(
                    "certificates",
                    calibrations.ofRun(runs.find(runId)
                            .orElseThrow(() -> Refusal.noRun(runId))
                            .id()));
        });
    }
}
