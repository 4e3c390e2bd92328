package cellfarm.cli.simulator;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes the rack file with which an agent reaches the simulated channels. */
final class SimulatedRackFile {
    private static final String FIRST_LINE = "agent: simulated-rack";
    private static final Pattern PLAIN = Pattern.compile("(?:tcp://|/)[\\w./:-]*\\w|[a-z]+-[\\w.-]+");

    /** One simulated channel. The port is where its agent connects. */
    record Channel(
            String name,
            String port,
            double speed,
            String cell,
            String cellType,
            String driver,
            @Nullable String model) {}

    private SimulatedRackFile() {}

    static void write(Path file, List<Channel> channels) {
        StringBuilder text = new StringBuilder(FIRST_LINE + "\nchannels:\n");
        for (Channel channel : channels) {
            text.append("  - name: " + channel.name() + "\n    port: " + scalar(channel.port()) + "\n")
                    .append(
                            channel.model() != null
                                    ? "    driver: " + channel.driver() + "\n    model: " + channel.model() + "\n"
                                    : "")
                    .append(channel.speed() != 1 ? "    speed: " + channel.speed() + "\n" : "")
                    .append("    cell: {id: " + channel.cell() + ", type: " + scalar(channel.cellType()) + "}\n");
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException("cannot write " + file
                    + ": its folder is missing or not writable. Give --write-rack another path.");
        }
        try {
            if (Files.exists(file) && !isReplaceable(file)) {
                throw new BadInputException(file
                        + " exists and is not a simulated rack's file. Remove it, or give --write-rack another path.");
            }
            // Scripts wait for this file to appear, so it must appear whole.
            Path draft = folder.resolve("." + file.getFileName() + "." + UUID.randomUUID());
            Files.move(Files.writeString(draft, text), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ExplainedException("cannot write " + file + ": " + e.getMessage(), e);
        }
    }

    /** A real rack's file holds calibrations, which one slip of the hand must not wipe out. */
    private static boolean isReplaceable(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(FIRST_LINE.length()), StandardCharsets.UTF_8);
            return start.isEmpty() || start.equals(FIRST_LINE);
        }
    }

    private static String scalar(String text) {
        return PLAIN.matcher(text).matches() ? text : Json.toText(text);
    }
}
