package cellfarm.cli.commissioning;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.link.Links;
import cellfarm.cli.Cli;
import cellfarm.cli.farm.RackOption;
import cellfarm.cli.simulator.ServedUnit;
import cellfarm.core.link.ByteLink;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.PtyPair;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PortsCommandTest {
    @TempDir
    Path root;

    @Test
    void eachDeviceGetsItsMostLastingNameAndTheDraftIsARackFile() throws IOException {
        usb("ttyACM0", "1-1", "A100", "Amplifier\nport: /etc");
        usb("ttyUSB0", "1-2", "0001", "CP2102");
        usb("ttyUSB1", "1-3", "0001", "CP2102");
        Files.createDirectories(root.resolve("sys/class/tty/tty1"));
        Files.writeString(
                Files.createDirectories(root.resolve("sys/class/tty/ttyS3/device"))
                        .resolveSibling("type"),
                "0\n");
        Path rack = root.resolve("rack.yaml");

        JsonNode ports = Cli.run("ports", "--device-tree", root, "--write-rack", rack, "--model", 2420, "--json")
                .json();

        assertThat(ports.findValuesAsText("identity")).containsExactly("serial_number", "socket", "socket");
        assertThat(new RackOption(rack, null).read().channels())
                .extracting(channel ->
                        root.relativize(Path.of(channel.units().get(0).port())).toString())
                .containsExactly(
                        "dev/serial/by-id/usb-A100",
                        "dev/serial/by-path/pci-usb-0:1-2",
                        "dev/serial/by-path/pci-usb-0:1-3");
        assertThat(rack).content().contains("model: 2420");
        assertThat(Cli.run("ports", "--device-tree", root, "--write-rack", rack).err())
                .contains("exists");
    }

    @Test
    void nothingIsSentUnasked() throws IOException {
        try (PtyPair cable = PtyPair.open(root);
                ByteLink device = Links.opener(cable.far(), 9600).open()) {
            Files.delete(usb("ttyUSB0", "1-1", "A100", "Adapter"));
            Files.createSymbolicLink(root.resolve("dev/ttyUSB0"), Path.of(cable.near()));

            assertThat(Cli.run("ports", "--device-tree", root, "--write-rack", root.resolve("rack.yaml"))
                            .out())
                    .contains("usb-A100");

            try (ByteLink host = Links.opener(cable.near(), 9600).open()) {
                host.write(new byte[] {'!'});
                byte[] heard = new byte[64];
                Eventually.until("the mark arrives", () -> device.read(heard, 100_000) > 0);
                assertThat(heard[0]).isEqualTo((byte) '!');
            }
        }
    }

    @Test
    void askedDevicesSayWhatTheyAre() throws IOException {
        try (PtyPair first = PtyPair.open(Files.createDirectory(root.resolve("1")));
                PtyPair second = PtyPair.open(Files.createDirectory(root.resolve("2")));
                ServedUnit keithley = ServedUnit.on(first.far(), Benches.keithley());
                ServedUnit amplifier = ServedUnit.on(second.far(), Benches.amplifier())) {
            Path rack = root.resolve("rack.yaml");

            Cli ports = Cli.run(
                    "ports", "--identify", "--write-rack", rack, first.near(), second.near(), root.resolve("absent"));

            assertThat(ports.out())
                    .as(keithley.address() + " " + amplifier.address())
                    .contains("Keithley 2400", "an amplifier", "does not exist");
            assertThat(new RackOption(rack, null).read().channels())
                    .extracting(channel ->
                            channel.units().get(0).driver().capabilities().driver())
                    .containsExactly("keithley-2400", "amplifier");
        }
    }

    /** Lays a USB device out as the kernel and udev do, and returns its node. */
    private Path usb(String tty, String socket, String serialNumber, String product) throws IOException {
        Path device = root.resolve("sys/devices/usb1").resolve(socket);
        Path port = Files.createDirectories(device.resolve(socket + ":1.0").resolve(tty));
        for (Map.Entry<String, String> file : Map.of(
                        "idVendor", "10c4", "idProduct", "ea60", "serial", serialNumber, "product", product)
                .entrySet()) {
            Files.writeString(device.resolve(file.getKey()), file.getValue() + "\n");
        }
        Files.createSymbolicLink(
                Files.createDirectories(root.resolve("sys/class/tty").resolve(tty))
                        .resolve("device"),
                port);
        for (Path link : List.of(
                root.resolve("dev/serial/by-id/usb-" + serialNumber),
                root.resolve("dev/serial/by-path/pci-usb-0:" + socket))) {
            Files.createDirectories(link.getParent());
            Files.deleteIfExists(link);
            Files.createSymbolicLink(link, Path.of("../..", tty));
        }
        return Files.createFile(root.resolve("dev").resolve(tty));
    }
}
