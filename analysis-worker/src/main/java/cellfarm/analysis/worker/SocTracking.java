package cellfarm.analysis.worker;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.analysis.soc.Observation;
import cellfarm.analysis.soc.SocFilter;
import cellfarm.core.sample.Chunk;
import cellfarm.schema.Database;
import cellfarm.schema.history.Models;
import cellfarm.schema.history.SocFilters;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the SoC filter over each run's samples as they are stored. */
final class SocTracking {
    private static final Logger LOG = LoggerFactory.getLogger(SocTracking.class);
    private static final long MARK_MICROS = 60_000_000;
    private static final double MEASURED_CAPACITY_SIGMA = 0.02;

    private final Database database;
    private final SocFilters filters;

    SocTracking(Database database) {
        this.database = database;
        filters = new SocFilters(database);
    }

    /** False when no run has anything new. */
    boolean turn() {
        return filters.turn(due -> {
            EquivalentCell cell = modelOf(due);
            try {
                return Optional.of(advance(due, cell))
                        .filter(advance -> Double.isFinite(
                                advance.estimate().soc() + advance.estimate().sigma()));
            } catch (RuntimeException e) {
                LOG.warn("The SoC of run {} is no longer tracked: {}", due.runId(), e.toString());
                return Optional.empty();
            }
        });
    }

    /** A run keeps the model that it began with. */
    private EquivalentCell modelOf(SocFilters.Due due) {
        if (due.model() != null) {
            return EquivalentCell.FORMAT.read("the run's cell model", due.model());
        }
        EquivalentCell cell = database.jdbi()
                .withHandle(sql -> Models.cellModel(sql, due.cellType().name()))
                .map(text -> EquivalentCell.FORMAT.read("the type's cell model", text))
                .orElseGet(() -> EquivalentCell.of(due.cellType()));
        return due.measuredCapacityAh() == null
                ? cell
                : cell.withCapacity(due.measuredCapacityAh(), MEASURED_CAPACITY_SIGMA);
    }

    private static SocFilters.Advance advance(SocFilters.Due due, EquivalentCell cell) {
        SocFilter filter = due.state() == null ? new SocFilter(cell) : SocFilter.restore(cell, due.state());
        List<SocFilters.Mark> track = new ArrayList<>();
        for (Chunk chunk : due.chunks()) {
            double[] netsAh = netsAh(chunk);
            long[] timesMicros = chunk.timesMicros();
            for (int row = 0; row < chunk.size(); row++) {
                filter.add(new Observation(
                        chunk.timeS(row),
                        chunk.voltageV(row),
                        chunk.currentA(row),
                        chunk.temperatureC(0, row),
                        netsAh[row]));
                if (row > 0 && timesMicros[row] / MARK_MICROS != timesMicros[row - 1] / MARK_MICROS) {
                    track.add(new SocFilters.Mark(
                            timesMicros[row],
                            100 * filter.soc().value(),
                            100 * filter.soc().sigma()));
                }
            }
        }
        double netAh = due.chunks().get(due.chunks().size() - 1).atLast().netAh();
        Measured factor = filter.resistanceFactor();
        return new SocFilters.Advance(
                Objects.requireNonNullElseGet(due.model(), () -> EquivalentCell.FORMAT.write(cell)),
                filter.save(),
                new SocFilters.Estimate(
                        cell.capacityAh(),
                        netAh,
                        filter.soc().value(),
                        filter.soc().sigma(),
                        factor.value(),
                        factor.sigma()),
                track);
    }

    /** The stored samples give the shape between the totals at the chunk's ends, which were counted from all. */
    private static double[] netsAh(Chunk chunk) {
        int last = chunk.size() - 1;
        double[] netsAh = new double[chunk.size()];
        netsAh[0] = chunk.atFirst().netAh();
        for (int row = 1; row <= last; row++) {
            netsAh[row] = netsAh[row - 1]
                    + (chunk.currentA(row - 1) + chunk.currentA(row))
                            / 2
                            * (chunk.timeS(row) - chunk.timeS(row - 1))
                            / 3600;
        }
        double missedAh = chunk.atLast().netAh() - netsAh[last];
        for (int row = 1; row <= last; row++) {
            netsAh[row] += missedAh * row / last;
        }
        return netsAh;
    }
}
