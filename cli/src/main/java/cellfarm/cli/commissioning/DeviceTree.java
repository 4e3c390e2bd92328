package cellfarm.cli.commissioning;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The serial devices that Linux describes under /sys and /dev. It reads names only, and opens no device. */
record DeviceTree(Path root) {
    /** What a port's name stays with. */
    enum Identity {
        SERIAL_NUMBER,
        SOCKET,
        NONE
    }

    /**
     * One device.
     *
     * @param port its most lasting name
     * @param device its name until it is next plugged in
     */
    record Device(
            String port,
            Identity identity,
            String device,
            String description,
            String serialNumber,
            boolean accessible) {
        static Device named(String port, String description) {
            return new Device(port, Identity.NONE, port, description, "", true);
        }
    }

    boolean exists() {
        return Files.isDirectory(root.resolve("sys/class/tty"));
    }

    List<Device> devices() throws IOException {
        List<Path> ttys = new ArrayList<>();
        for (Path tty : entries(root.resolve("sys/class/tty"))) {
            // The kernel also lists consoles, and places for built-in ports that are not there.
            if (Files.exists(tty.resolve("device"))
                    && !text(tty.resolve("type")).equals("0")) {
                ttys.add(tty);
            }
        }
        List<Device> devices = new ArrayList<>();
        Map<String, Set<Path>> plugsBySerial = new HashMap<>();
        for (Path tty : ttys) {
            Path usb = usbDevice(tty);
            plugsBySerial
                    .computeIfAbsent(text(usb.resolve("serial")), serial -> new HashSet<>())
                    .add(usb);
        }
        for (Path tty : ttys) {
            Path usb = usbDevice(tty);
            String serialNumber = text(usb.resolve("serial"));
            // Cheap adapters have no number, or all the same, and then swap their names by id.
            boolean isUnique = !serialNumber.isEmpty()
                    && requireNonNull(plugsBySerial.get(serialNumber)).size() == 1;
            devices.add(device(root.resolve("dev").resolve(tty.getFileName()), usb, serialNumber, isUnique));
        }
        devices.sort(Comparator.comparing(Device::port));
        return devices;
    }

    private Device device(Path node, Path usb, String serialNumber, boolean isUnique) throws IOException {
        Optional<Path> byId = isUnique ? linkTo(node, "by-id") : Optional.empty();
        Optional<Path> byPath = linkTo(node, "by-path");
        boolean isUsb = Files.exists(usb.resolve("idVendor"));
        String description = isUsb
                ? (text(usb.resolve("manufacturer")) + " " + text(usb.resolve("product"))).strip() + " ("
                        + text(usb.resolve("idVendor")) + ":" + text(usb.resolve("idProduct")) + ")"
                : "built-in port";
        return new Device(
                byId.or(() -> byPath).orElse(node).toString(),
                byId.isPresent()
                        ? Identity.SERIAL_NUMBER
                        : byPath.isPresent() || !isUsb ? Identity.SOCKET : Identity.NONE,
                node.toString(),
                description.strip(),
                serialNumber,
                Files.isReadable(node) && Files.isWritable(node));
    }

    /** The USB device that a port is part of, or else the port's own folder. */
    private Path usbDevice(Path tty) throws IOException {
        Path own = tty.resolve("device").toRealPath();
        return Stream.iterate(own, folder -> folder != null, Path::getParent)
                .limit(4)
                .filter(folder -> Files.exists(folder.resolve("idVendor")))
                .findFirst()
                .orElse(own);
    }

    private Optional<Path> linkTo(Path node, String folder) throws IOException {
        for (Path link : entries(root.resolve("dev/serial").resolve(folder))) {
            if (Files.isSymbolicLink(link)
                    && node.getFileName().equals(Files.readSymbolicLink(link).getFileName())) {
                return Optional.of(link);
            }
        }
        return Optional.empty();
    }

    private static List<Path> entries(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    /** A device chooses its own strings, so they are made harmless. */
    private static String text(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .strip()
                    .replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
        } catch (IOException absent) {
            return "";
        }
    }
}
