package cellfarm.cli.commissioning;

import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.link.Links;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm ports}. */
@Command(
        name = "ports",
        description =
                "List serial devices by names that last, and draft a rack file. Nothing is sent to a device without --identify.")
final class PortsCommand implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Mixin
    private DriverOptions driver = new DriverOptions();

    @Parameters(
            paramLabel = "PORT",
            description = "Only these: devices, or tcp://HOST:PORT (default: every serial device).")
    private List<String> named = new ArrayList<>();

    @Option(names = "--identify", description = "Open each port and ask what is on it, with *IDN?.")
    private boolean identify;

    @Option(
            names = "--write-rack",
            paramLabel = "FILE",
            description = "Draft a rack file. An existing one is never replaced.")
    private @Nullable Path rackFile;

    @Option(names = "--device-tree", hidden = true, paramLabel = "DIR", description = "Holds sys and dev.")
    private Path root = Path.of("/");

    /** A device, with its answer if it was asked. */
    record Found(
            @JsonUnwrapped DeviceTree.Device device,
            @Nullable Identified identified) {}

    @Override
    public Integer call() throws IOException {
        driver.check();
        List<Found> found = EachUnit.atOnce(
                devices(), device -> new Found(device, identify ? Identified.ask(device.port()) : null));
        if (rackFile != null) {
            write(rackFile, draft(found));
        }
        console.result(
                Map.of("ports", found),
                () -> found.isEmpty()
                        ? "No serial device was found. Plug the instrument in and switch it on."
                        : table(found));
        if (found.stream().anyMatch(each -> !each.device().accessible())) {
            console.warn("you may not use every port; join the devices' group (usually dialout) and log in again");
        }
        if (rackFile != null) {
            console.say("Wrote " + rackFile + ". Read it through, then run: cellfarm doctor --rack " + rackFile);
        }
        return 0;
    }

    private List<DeviceTree.Device> devices() throws IOException {
        named.forEach(port -> Links.opener(port, 1));
        DeviceTree tree = new DeviceTree(root);
        List<DeviceTree.Device> all = tree.exists()
                ? tree.devices()
                : !named.isEmpty()
                        ? List.of()
                        : Links.serialPorts().entrySet().stream()
                                .map(port -> DeviceTree.Device.named(port.getKey(), port.getValue()))
                                .toList();
        return named.isEmpty()
                ? all
                : named.stream()
                        .map(port -> all.stream()
                                .filter(device -> device.port().equals(port)
                                        || device.device().equals(port))
                                .findFirst()
                                .orElse(DeviceTree.Device.named(port, "as named")))
                        .distinct()
                        .toList();
    }

    private static String table(List<Found> found) {
        Table table = new Table("Port", "Stays with", "Device", "");
        for (Found each : found) {
            DeviceTree.Device device = each.device();
            table.add(
                    device.port(),
                    switch (device.identity()) {
                        case SERIAL_NUMBER -> "the device";
                        case SOCKET -> "the socket";
                        case NONE -> "-";
                    },
                    device.description(),
                    each.identified() == null ? "" : each.identified().note());
        }
        return table.toString();
    }

    private String draft(List<Found> found) {
        StringBuilder text = new StringBuilder(
                "# Remove the ports that are no instruments, and name each channel as it is labelled.\nagent: rack\nchannels:\n");
        int channels = 0;
        for (Found each : found) {
            Identified unit = Objects.requireNonNullElse(
                    each.identified(), new Identified(driver.name(), driver.model(), null, "the driver is a guess"));
            String port = Json.toText(each.device().port());
            if (unit.driver() == null) {
                text.append("  # Left out: " + port + "\n");
                continue;
            }
            text.append("  # " + each.device().description() + "; " + unit.note() + "\n")
                    .append("  - name: " + String.format(Locale.ROOT, "ch%02d", ++channels) + "\n    port: " + port
                            + "\n    driver: " + unit.driver() + "\n")
                    .append(unit.model() == null ? "" : "    model: " + unit.model() + "\n")
                    .append(
                            unit.baud() == null || unit.baud() == KeithleyDriver.DEFAULT.baud()
                                    ? ""
                                    : "    protocol: {baud: " + unit.baud() + "}\n");
        }
        if (channels == 0) {
            throw new ExplainedException("no instrument was found, so no rack file was written"
                    + (found.isEmpty() ? "" : System.lineSeparator() + table(found)));
        }
        return text.toString();
    }

    private static void write(Path file, String text) {
        try {
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw new BadInputException(file + " exists. Remove it, or give --write-rack another path.");
        } catch (IOException e) {
            throw new BadInputException("cannot write " + file
                    + ": its folder is missing or not writable. Give --write-rack another path.");
        }
    }
}
