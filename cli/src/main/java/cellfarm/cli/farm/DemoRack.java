package cellfarm.cli.farm;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.Recovery;
import cellfarm.agent.host.HostedChannel;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import cellfarm.simulator.cell.CellFault;
import cellfarm.simulator.cell.SimulatedCell;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The demo's simulated channels, each joined to its driver by an in-process byte pipe. */
final class DemoRack {
    private static final long SEED = 1;
    private static final double FAULT_AT_S = 1800;

    private final CellType type = CellTypes.builtIn("nmc-20ah").orElseThrow();
    private final Map<String, SimulatedCell> cells = new LinkedHashMap<>();
    private final List<HostedChannel> channels = new ArrayList<>();

    /** Faults are by channel number, from 1. */
    DemoRack(int count, double speed, Map<Integer, CellFault> faults) {
        for (int index = 0; index < count; index++) {
            SimulatedBench bench = SimulatedRack.bench(type, index, SEED, Clock.SYSTEM.now(), speed);
            CellFault fault = faults.get(index + 1);
            if (fault != null) {
                bench.cell().inject(fault, FAULT_AT_S);
            }
            String cellId = SimulatedRack.cellId(index);
            cells.put(cellId, bench.cell());
            channels.add(new HostedChannel(
                    SimulatedRack.channelName(index),
                    Amplifier.nominal(bench.link(0), bench.clock()),
                    bench.clock(),
                    new Hello.Cell(cellId, type.name()),
                    Recovery.DEFAULT,
                    speed,
                    journal -> KeptBench.restoring(journal, bench)));
        }
    }

    List<HostedChannel> channels() {
        return channels;
    }

    Set<String> cellIds() {
        return cells.keySet();
    }

    /** A run of the API, with what its simulated cell knows to be true at the same frequencies. */
    JsonNode withTruth(JsonNode run) {
        return withTruth(run, requireNonNull(cells.get(run.path("cell").asText())));
    }

    static JsonNode withTruth(JsonNode run, SimulatedCell cell) {
        com.fasterxml.jackson.databind.node.ObjectNode whole = run.deepCopy();
        var truth = whole.putObject("simulated").put("capacity_ah", cell.trueCapacityAh());
        var points = truth.putArray("points");
        for (JsonNode point : run.path("points")) {
            double frequencyHz = point.path("frequency_hz").asDouble();
            var impedanceOhm = cell.trueImpedanceOhm(frequencyHz);
            points.addObject()
                    .put("frequency_hz", frequencyHz)
                    .put("real_ohm", impedanceOhm.getReal())
                    .put("imag_ohm", impedanceOhm.getImaginary());
        }
        return whole;
    }
}
