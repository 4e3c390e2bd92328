package cellfarm.cli.chamber;

import cellfarm.cli.terminal.Console;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.simulator.chamber.SimulatedChamber;
import cellfarm.simulator.chamber.SimulatedF4;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "simulate", description = "Serve an empty, simulated Watlow F4 over Modbus TCP on this computer.")
final class SimulateCommand implements Runnable {
    private static final double START_C = 25;

    @Mixin
    private Console console = new Console();

    @Option(names = "--port", paramLabel = "PORT", description = "On loopback (default: a free one).")
    private int port;

    @Override
    public void run() {
        if (port < 0 || port > 65_535) {
            throw new BadInputException("--port must be from 1 to 65535");
        }
        try (SimulatedChamber chamber = SimulatedChamber.start(new SimulatedF4(Clock.SYSTEM, START_C), port, false)) {
            console.result(
                    Map.of("address", chamber.address()), () -> "A simulated Watlow F4 is at " + chamber.address());
            console.say("Press Ctrl-C to stop.");
            new CountDownLatch(1).await();
        } catch (InterruptedException askedToStop) {
            Thread.currentThread().interrupt();
        }
    }
}
