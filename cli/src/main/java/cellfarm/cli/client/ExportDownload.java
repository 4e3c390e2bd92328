package cellfarm.cli.client;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;

/** Downloads an export under temporary names, and gives the files their own only when every sample is on disk. */
final class ExportDownload {
    private ExportDownload() {}

    static Path metadataBeside(Path csv) {
        return csv.resolveSibling(String.valueOf(csv.getFileName())
                .replaceFirst("(?i)(\\.bdf)?(\\.csv|\\.parquet)?$", ".bdf.metadata.json"));
    }

    static JsonNode save(FarmConnection connection, long runId, Path csv) {
        String export = "runs/" + runId + "/export.bdf.";
        JsonNode metadata = connection.get(export + "metadata.json");
        if (Files.exists(csv) && !Files.isRegularFile(csv)) {
            throw new BadInputException(csv + " is not an ordinary file; choose another name");
        }
        Path csvPart = partBeside(csv);
        Path metadataPart = partBeside(csv);
        boolean isParquet = csv.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
        Path wantedPart = isParquet ? partBeside(csv) : csvPart;
        try {
            Files.createDirectories(Objects.requireNonNull(csv.toAbsolutePath().getParent()));
            // A running run grows meanwhile: ask for exactly the records that the metadata describes.
            try (FileOutputStream file = new FileOutputStream(csvPart.toFile());
                    InputStream body = connection.open(
                            "GET",
                            export + "csv?through_sequence="
                                    + metadata.path("through_sequence").asLong(),
                            null)) {
                if (copyCountingLines(body, file) != metadata.path("samples").asLong() + 1) {
                    throw cutShort();
                }
                file.getFD().sync();
            }
            try (FileOutputStream file = new FileOutputStream(metadataPart.toFile())) {
                file.write((metadata.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
                file.getFD().sync();
            }
            if (isParquet) {
                ParquetCopy.write(csvPart, wantedPart);
            }
            Files.move(metadataPart, metadataBeside(csv), StandardCopyOption.ATOMIC_MOVE);
            Files.move(wantedPart, csv, StandardCopyOption.ATOMIC_MOVE);
            return metadata;
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot write " + csv + " (" + e.getMessage()
                            + "); choose a folder that you may write to and that has room",
                    e);
        } finally {
            csvPart.toFile().delete();
            wantedPart.toFile().delete();
            metadataPart.toFile().delete();
        }
    }

    private static Path partBeside(Path csv) {
        Path part = csv.resolveSibling(".cellfarm-" + UUID.randomUUID() + ".part");
        // For Ctrl-C, which skips finally blocks.
        part.toFile().deleteOnExit();
        return part;
    }

    private static long copyCountingLines(InputStream body, OutputStream file) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long lines = 0;
        for (int length = receive(body, buffer); length > 0; length = receive(body, buffer)) {
            file.write(buffer, 0, length);
            for (int index = 0; index < length; index++) {
                lines += buffer[index] == '\n' ? 1 : 0;
            }
        }
        return lines;
    }

    private static int receive(InputStream body, byte[] buffer) {
        try {
            return body.readNBytes(buffer, 0, buffer.length);
        } catch (IOException e) {
            throw cutShort();
        }
    }

    private static ExplainedException cutShort() {
        return new ExplainedException(
                "the download was cut short, so nothing was saved; try again, and see the orchestrator's log if it recurs");
    }
}
