package cellfarm.orchestrator.live;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.OcvCurve;
import cellfarm.core.message.ChannelStatus;
import cellfarm.schema.Database;
import cellfarm.schema.history.SocFilters;
import cellfarm.schema.queue.Cells;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A channel's state of charge at this moment, from what the database last knew. */
final class LiveSoc {
    /** How far a resting voltage may be from the cell type's table. */
    private static final double VOLTAGE_SHARE = 0.005;

    private static final double TABLE_SIGMA = 0.02;

    private final Map<Long, SocFilters.Estimate> filters;
    private final Map<String, CellType> types = new HashMap<>();

    LiveSoc(Database database, Set<String> cellTypes) {
        Cells cells = new Cells(database);
        cellTypes.forEach(name -> cells.findType(name).ifPresent(type -> types.put(name, type)));
        filters = new SocFilters(database).current();
    }

    /** In a run, the filter's last estimate and what the agent has counted since. Between runs, by the voltage. */
    void addTo(ObjectNode live, ChannelStatus status, String cellType) {
        ChannelStatus.Run run = status.run();
        Double voltageV = status.voltageV();
        SocFilters.Estimate filtered = run == null ? null : filters.get(run.id());
        Optional<OcvCurve> ocv = Optional.ofNullable(types.get(cellType)).map(CellType::ocv);
        live.putNull("soc_pct").putNull("soc_sigma_pct").putNull("soc_method");
        if (run != null && filtered != null) {
            put(live, filtered.soc() + (run.totals().netAh() - filtered.netAh()) / filtered.capacityAh(), "filter")
                    .put("soc_sigma_pct", 100 * filtered.sigma());
        } else if (run != null) {
            put(live, run.soc(), "counting");
        } else if (voltageV != null && ocv.isPresent()) {
            double spread = ocv.get().socAt(voltageV * (1 + 2 * VOLTAGE_SHARE))
                    - ocv.get().socAt(voltageV * (1 - 2 * VOLTAGE_SHARE));
            put(live, ocv.get().socAt(voltageV), "voltage")
                    .put("soc_sigma_pct", 100 * Math.hypot(TABLE_SIGMA, spread / 4));
        }
    }

    private static ObjectNode put(ObjectNode live, double soc, String method) {
        return live.put("soc_pct", 100 * Math.max(0, Math.min(1, soc))).put("soc_method", method);
    }
}
