package cellfarm.orchestrator.api;

import cellfarm.orchestrator.Farm;
import cellfarm.schema.Database;
import cellfarm.schema.storage.StorageReport;
import io.vertx.ext.web.Router;

/** The room that the data takes, and the latest backup. */
final class StorageRoutes {
    private final Database database;

    StorageRoutes(Farm farm) {
        database = farm.database();
    }

    void install(Router router, Pools pools) {
        pools.bulk().answer(router.get(HttpApi.ROOT + "/storage"), request -> StorageReport.read(database));
    }
}
