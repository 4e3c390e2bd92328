package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problem;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.core.regime.DryRunner;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.RegimeSource;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.report.RackReport;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The dry run that a submission must pass. */
final class RegimeChecks {
    /** One regime is often submitted for a whole rack of like cells. */
    private static final int REMEMBERED = 256;

    /** The regime is known by its hash, as its files may be megabytes. */
    private record Question(
            String regimeSha256, CellType type, @Nullable Capabilities channel, double initialSoc) {}

    private final DryRunner dryRunner;

    private final RackReport report;
    private final RackControl rack;
    private final Map<Question, Forecast> answers = new LinkedHashMap<>();

    RegimeChecks(Database database, RackControl rack, DryRunner dryRunner) {
        this.dryRunner = dryRunner;

        this.report = new RackReport(database);
        this.rack = rack;
    }

    /**
     * Throws with every problem, unless the regime is safe for the cell from the given or else its present SoC.
     *
     * @param driver the only kind of instrument that may run it; null for any
     */
    Forecast require(
            RegimeSource source, String cellId, CellType type, Optional<Double> initialSoc, @Nullable String driver) {
        double soc = initialSoc.or(() -> presentSoc(cellId, type)).orElse(DryRunner.USUAL_SOC);
        Forecast forecast = forecast(source, type, instrumentOf(cellId, driver).orElse(null), soc);
        if (forecast.valid()) {
            return forecast;
        }
        List<Problem> problems = new ArrayList<>(forecast.problems());
        if (initialSoc.isEmpty() && forecast.amplifiers() > 0) {
            problems.add(new Problem(
                    0, "If the cell will be at another SoC when this run starts, give that with --initial-soc."));
        }
        throw new BadInputException(source.fileName(), problems);
    }

    /** What holds the cell, where that is to run it. Amplifiers can be grouped, so a run waits for enough of them. */
    private Optional<Capabilities> instrumentOf(String cellId, @Nullable String driver) {
        return report.capabilitiesAt(cellId)
                .filter(holder ->
                        !holder.driver().equals("amplifier") && (driver == null || driver.equals(holder.driver())));
    }

    /** By the voltage of a cell that rests on a channel, to the nearest percent. */
    private Optional<Double> presentSoc(String cellId, CellType type) {
        return report.cell(cellId)
                .map(RackReport.Cell::channel)
                .map(channel -> rack.live().get(channel))
                .filter(live -> live.connected() && live.status().state() == ChannelStatus.State.IDLE)
                .map(live -> live.status().voltageV())
                .map(voltageV -> Math.rint(100 * type.ocv().socAt(voltageV)) / 100);
    }

    private Forecast forecast(RegimeSource source, CellType type, @Nullable Capabilities channel, double initialSoc) {
        Question question =
                new Question(HexFormat.of().formatHex(Stored.sha256(Json.toText(source))), type, channel, initialSoc);
        Forecast known;
        synchronized (answers) {
            known = answers.get(question);
        }
        Forecast forecast = known != null ? known : dryRunner.check(source, type, channel, initialSoc);
        synchronized (answers) {
            answers.put(question, forecast);
            if (answers.size() > REMEMBERED) {
                answers.remove(answers.keySet().iterator().next());
            }
        }
        return forecast;
    }
}
