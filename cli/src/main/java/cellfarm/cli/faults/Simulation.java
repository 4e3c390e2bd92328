package cellfarm.cli.faults;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.regime.RegimeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One seed: three orchestrators and two agents get a stormy minute, then calm in which all must end well. */
final class Simulation {
    private static final CellType CELL = CellTypes.builtIn("nmc-20ah").orElseThrow();
    private static final RegimeSource REGIME = RegimeSource.of("storm.yaml", """
            name: storm
            log: every 100 ms
            steps:
              - Discharge at 9 A for 8 s
              - Rest for 2 s
              - Discharge at 18 A until 20 mAh
              - Pulse discharge at 12 A for 1 s, then rest for 0.5 s, 6 times
            """);
    private static final double STEP_AH = 0.02;
    private static final double RUN_AH = 3 * STEP_AH;
    private static final int RUNS_A_CHANNEL = 3;
    private static final int STORM_S = 60;
    private static final int LONGEST_CALM_S = 600;

    /** The story lists each fault and command with its time. */
    record Outcome(long seed, List<String> broken, Map<String, Long> faults, long records, List<String> story) {}

    private final World world;
    private final MemoryTables tables;
    private final Promises promises;
    private final List<OrchestratorHost> hosts = new ArrayList<>();
    private final List<AgentComputer> computers = new ArrayList<>();

    private Simulation(long seed, boolean acknowledgesEarly) {
        world = new World(seed);
        tables = new MemoryTables(world);
        promises = new Promises(world);
        for (String name : List.of("node-1", "node-2", "node-3")) {
            hosts.add(new OrchestratorHost(name, world, tables, hosts, acknowledgesEarly));
        }
        for (String name : List.of("ch1", "ch2")) {
            computers.add(new AgentComputer(name, world, CELL, hosts, promises));
            for (int run = 0; run < RUNS_A_CHANNEL; run++) {
                long id = tables.runs.size() + 1L;
                tables.runs.put(id, new MemoryTables.Run(new Assignment(id, 0, name, CELL, REGIME, null), name));
            }
        }
        world.everyTick(this::misbehave);
    }

    /** With {@code acknowledgesEarly}, the orchestrators have a planted flaw, which the simulation should find. */
    static Outcome run(long seed, boolean acknowledgesEarly) {
        Simulation simulation = new Simulation(seed, acknowledgesEarly);
        try {
            simulation.play();
        } catch (RuntimeException e) {
            simulation.promises.broken("a part threw " + e + " at "
                    + Arrays.stream(e.getStackTrace()).limit(3).toList());
        }
        return new Outcome(
                seed,
                simulation.promises.broken,
                simulation.world.faults,
                simulation.tables.runs.values().stream()
                        .mapToLong(run -> run.records.size())
                        .sum(),
                simulation.world.story);
    }

    private void play() {
        world.runFor(STORM_S * World.SECOND_MICROS);
        world.calmDown();
        for (int second = 0; second < LONGEST_CALM_S && !isSettled(); second++) {
            computers.forEach(this::lookAfter);
            world.runFor(World.SECOND_MICROS);
        }
        for (AgentComputer computer : computers) {
            promises.review(
                    computer,
                    tables.runs.values().stream()
                            .filter(run -> run.channel.equals(computer.name))
                            .toList(),
                    STEP_AH,
                    RUN_AH);
        }
    }

    private boolean isSettled() {
        return tables.runs.values().stream().allMatch(run -> run.state.hasEnded())
                && computers.stream().allMatch(AgentComputer::isSettled);
    }

    private void misbehave() {
        if (!world.strikes(0.025)) {
            return;
        }
        AgentComputer computer = world.oneOf(computers);
        String host = world.oneOf(hosts).name;
        long micros = world.upToSeconds(20);
        switch (world.random.nextInt(14)) {
            case 0 -> computer.crash();
            case 1 -> computer.crashInAWrite();
            case 2 -> computer.fillDisk();
            case 3 -> computer.jumpClock();
            case 4, 5 -> world.cut(computer.name, host, micros);
            case 6 -> world.cut(host, OrchestratorHost.DATABASE, micros);
            case 7 -> hosts.forEach(each -> world.cut(each.name, OrchestratorHost.DATABASE, micros / 2));
            case 8 ->
                hosts.stream()
                        .filter(other -> !other.name.equals(host))
                        .forEach(other -> world.cut(host, other.name, micros));
            default ->
                order(
                        computer,
                        world.oneOf(List.of(
                                Command.Kind.PAUSE,
                                Command.Kind.RESUME,
                                Command.Kind.RESUME,
                                Command.Kind.RESUME,
                                Command.Kind.SKIP,
                                Command.Kind.STOP,
                                Command.Kind.ESTOP,
                                Command.Kind.CLEAR)));
        }
    }

    /** A person clears an emergency stop and resumes what waits. A trip is left alone: there should be none. */
    private void lookAfter(AgentComputer computer) {
        computer.status().ifPresent(status -> {
            if (status.state() == ChannelStatus.State.TRIPPED && status.reason().contains("emergency")) {
                order(computer, Command.Kind.CLEAR);
            } else if (status.state() == ChannelStatus.State.PAUSED) {
                order(computer, Command.Kind.RESUME);
            }
        });
    }

    private void order(AgentComputer computer, Command.Kind kind) {
        boolean isForChannel = kind == Command.Kind.ESTOP || kind == Command.Kind.CLEAR;
        Long runId = isForChannel
                ? Long.valueOf(0)
                : computer.status()
                        .map(ChannelStatus::run)
                        .map(ChannelStatus.Run::id)
                        .orElseGet(() -> tables.activeRunOn(computer.name));
        if (runId != null && world.oneOf(hosts).command(computer.name, kind, runId)) {
            promises.given(computer.name, kind, runId);
        }
    }
}
