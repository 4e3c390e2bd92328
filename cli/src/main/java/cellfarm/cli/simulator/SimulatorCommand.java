package cellfarm.cli.simulator;

import cellfarm.cli.commissioning.DriverOptions;
import cellfarm.cli.simulator.SimulatedRackFile.Channel;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import cellfarm.simulator.cell.Ageing;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm simulator}: serves until the process ends or its thread is interrupted. */
@Command(
        name = "simulator",
        description = "Serve simulated instruments, each with a cell, to agents in other processes.")
final class SimulatorCommand implements Callable<Integer> {
    private static final int DEFAULT_CHANNELS = 8;
    private static final int MOST_SPEED = 10_000;
    private static final int MOST_AGEING = 10_000;
    private static final int LAST_PORT = 65_535;

    @Mixin
    private Console console = new Console();

    @Option(names = "--channels", paramLabel = "N", description = "How many channels (default: 8, or one a device).")
    private @Nullable Integer channels;

    @Option(names = "--cell-type", paramLabel = "NAME", description = "The cells' type (default: ${DEFAULT-VALUE}).")
    private String cellType = "nmc-20ah";

    @Mixin
    private DriverOptions driver = new DriverOptions();

    @Option(
            names = "--ageing",
            paramLabel = "X",
            description = "How much faster than typical the cells age (default: 1; 0 for never).")
    private double ageing = 1;

    @Option(names = "--speed", paramLabel = "X", description = "Simulated seconds a second (default: 1, real time).")
    private double speed = 1;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Decides the cells and the noise (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Option(
            names = "--port",
            paramLabel = "FIRST",
            description = "The first of consecutive loopback ports (default: free ones).")
    private @Nullable Integer firstPort;

    @Option(
            names = "--device",
            paramLabel = "PATH[=PEER]",
            description = "Serve a channel on this serial device in place of a port. PEER is the agent's end of it.")
    private List<String> devices = new ArrayList<>();

    @Option(names = "--write-rack", paramLabel = "FILE", description = "Write a rack file for these channels.")
    private @Nullable Path rackFile;

    @Override
    public Integer call() throws IOException, ExecutionException {
        CellType type = CellTypes.builtIn(cellType)
                .orElseThrow(() -> new BadInputException("there is no cell type '" + cellType + "'. Choose from: "
                        + String.join(", ", CellTypes.builtInNames()) + "."));
        int count = Objects.requireNonNullElse(channels, devices.isEmpty() ? DEFAULT_CHANNELS : devices.size());
        checkOptions(count);
        List<Port> ports = new ArrayList<>();
        try {
            for (int index = 0; index < count; index++) {
                ports.add(
                        devices.isEmpty()
                                ? new TcpPort(firstPort == null ? 0 : firstPort + index)
                                : new DevicePort(devices.get(index).split("=", 2)[0]));
            }
            List<ChannelServer> servers = new ArrayList<>();
            for (int index = 0; index < count; index++) {
                servers.add(new ChannelServer(bench(type, index), ports.get(index), speed, Clock.SYSTEM));
            }
            announce(type, ports);
            serve(servers);
        } catch (InterruptedException askedToStop) {
            Thread.currentThread().interrupt();
        } finally {
            ports.forEach(Port::close);
        }
        return 0;
    }

    private Served bench(CellType type, int index) {
        SimulatedBench amplifier = SimulatedRack.bench(type, index, seed, Clock.SYSTEM.now(), Double.POSITIVE_INFINITY);
        if (ageing > 0) {
            amplifier.cell().ageBy(Ageing.TYPICAL.faster(ageing));
        }
        String model = driver.model();
        // Either instrument gets the same cell, so that their results can be compared.
        return model == null
                ? Served.of(amplifier)
                : Served.of(new SourceMeterBench(
                        amplifier.cell(), model, Hello.MOST_CHANNELS * seed + index, Clock.SYSTEM.now()));
    }

    private void checkOptions(int count) {
        driver.check();
        require(ageing >= 0 && ageing <= MOST_AGEING, "--ageing must be from 0 to " + MOST_AGEING + ".");
        require(
                count >= 1 && count <= Hello.MOST_CHANNELS,
                "--channels must be from 1 to " + Hello.MOST_CHANNELS + ".");
        require(speed > 0 && speed <= MOST_SPEED, "--speed must be above 0 and at most " + MOST_SPEED + ".");
        int lastFirstPort = LAST_PORT - count + 1;
        require(
                firstPort == null || (firstPort >= 1 && firstPort <= lastFirstPort),
                "--port must be from 1 to " + lastFirstPort + ". Leave it out to take free ones.");
        require(devices.isEmpty() || firstPort == null, "give either --port or --device, not both.");
        require(
                devices.isEmpty() || count == devices.size(),
                "--channels differs from the number of devices. Leave it out: each --device is one channel.");
        for (String device : devices) {
            require(
                    !device.isBlank() && !device.startsWith("=") && !device.contains("://"),
                    "--device takes the path of a serial device, not '" + device + "'. For TCP, use --port.");
            require(
                    rackFile == null || device.matches(".+=.+"),
                    "the rack file has to name the agent's end of " + device + ". Write --device PATH=PEER.");
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }

    private void announce(CellType type, List<Port> ports) {
        List<Channel> rack = new ArrayList<>();
        Table table = new Table("Channel", "Listens on", "Cell", "Type");
        for (int index = 0; index < ports.size(); index++) {
            String address = ports.get(index).address();
            String peer = devices.isEmpty() ? address : devices.get(index).replaceFirst("^[^=]*=", "");
            Channel channel = new Channel(
                    SimulatedRack.channelName(index),
                    peer,
                    speed,
                    SimulatedRack.cellId(index),
                    type.name(),
                    driver.name(),
                    driver.model());
            rack.add(channel);
            table.add(channel.name(), address, channel.cell(), channel.cellType());
        }
        if (rackFile != null) {
            SimulatedRackFile.write(rackFile, rack);
        }
        console.result(Map.of("channels", rack), table::toString);
        console.say((rackFile == null ? "" : "Wrote " + rackFile + ". ") + "Press Ctrl-C to stop.");
    }

    private static void serve(List<ChannelServer> servers) throws ExecutionException, InterruptedException {
        ExecutorService threads = Executors.newFixedThreadPool(servers.size());
        try {
            CompletableFuture.anyOf(servers.stream()
                            .map(server -> CompletableFuture.runAsync(server, threads))
                            .toArray(CompletableFuture<?>[]::new))
                    .get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof ExplainedException explained) {
                throw explained;
            }
            throw e;
        } finally {
            threads.shutdownNow();
            threads.awaitTermination(10, TimeUnit.SECONDS);
        }
    }
}
