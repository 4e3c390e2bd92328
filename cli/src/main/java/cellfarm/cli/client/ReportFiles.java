package cellfarm.cli.client;

import static java.util.Objects.requireNonNull;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** Saves a campaign's or a lot's report. An earlier file is replaced only by a whole one. */
public final class ReportFiles {
    private ReportFiles() {}

    /** The owner is a route, such as {@code campaigns/3}. The form follows from the file's ending. */
    public static void save(FarmClient client, String owner, String query, Path file) {
        String ending = file.toString().toLowerCase(Locale.ROOT).replaceFirst("(?s).*\\.", "");
        if (!List.of("html", "xlsx").contains(ending) || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw new BadInputException(file + " cannot take a report; name a file that ends in .html or .xlsx");
        }
        Path part = file.resolveSibling(".cellfarm-" + UUID.randomUUID() + ".part");
        try (InputStream report = client.connection.open("GET", owner + "/report." + ending + query, null)) {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.copy(report, part);
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot write " + file + "; choose a folder that you may write to and that has room", e);
        } finally {
            part.toFile().delete();
        }
    }
}
