package cellfarm.orchestrator.api;

import cellfarm.orchestrator.Farm;
import io.vertx.ext.web.Router;

final class CalibrationRoutes {
    CalibrationRoutes(Farm farm) {}

    void install(Router router, Pools pools) {}
}
