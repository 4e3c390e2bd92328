package cellfarm.schema.storage;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A backup that is being read. Whatever is wrong with it gives a {@link BadInputException} that names the file. */
public final class BackupFile implements AutoCloseable {
    private static final int MAX_MANIFEST_BYTES = 4 << 20;

    /** Reads a table's text to its end. */
    interface TableReader {
        void read(InputStream text) throws IOException, SQLException;
    }

    private final Path file;
    private final ZipFile zip;
    private final Manifest manifest;

    private BackupFile(Path file, ZipFile zip) throws IOException {
        this.file = file;
        this.zip = zip;
        manifest = readManifest();
    }

    /** Reads all of it, and tests every checksum. */
    public static Manifest verify(Path file) {
        try (BackupFile backup = open(file)) {
            for (Manifest.Table table : backup.manifest.tables()) {
                backup.read(table, text -> text.transferTo(OutputStream.nullOutputStream()));
            }
            return backup.manifest;
        } catch (SQLException e) {
            throw new IllegalStateException("no database is involved", e);
        }
    }

    static BackupFile open(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file.toString(), 0, "this is a folder; name one of the backups in it");
        }
        try {
            ZipFile zip = new ZipFile(file.toFile());
            try {
                return new BackupFile(file, zip);
            } catch (IOException | RuntimeException e) {
                zip.close();
                throw e;
            }
        } catch (ZipException | java.io.EOFException e) {
            throw new BadInputException(
                    file.toString(), 0, "this is not a cellfarm backup, or it is damaged or cut short; copy it again");
        } catch (IOException e) {
            throw new BadInputException(file.toString(), 0, "cannot read the backup: " + DurableFile.causeOf(e));
        }
    }

    Manifest manifest() {
        return manifest;
    }

    void read(Manifest.Table table, TableReader reader) throws SQLException {
        ZipEntry entry = zip.getEntry(table.entry());
        if (entry == null) {
            throw damaged("it lacks the table " + table.name());
        }
        try (DigestInputStream text = new DigestInputStream(zip.getInputStream(entry), Stored.newSha256())) {
            reader.read(text);
            if (!HexFormat.of().formatHex(text.getMessageDigest().digest()).equals(table.sha256())) {
                throw damaged("the checksum of the table " + table.name() + " does not match");
            }
        } catch (IOException e) {
            throw damaged("the table " + table.name() + " cannot be read (" + e.getMessage() + ")");
        }
    }

    @Override
    public void close() {
        try {
            zip.close();
        } catch (IOException e) {
            throw damaged(DurableFile.causeOf(e));
        }
    }

    private Manifest readManifest() throws IOException {
        ZipEntry entry = zip.getEntry(Manifest.ENTRY);
        if (entry == null) {
            throw new ZipException("no manifest");
        }
        byte[] json;
        try (InputStream in = zip.getInputStream(entry)) {
            json = in.readNBytes(MAX_MANIFEST_BYTES);
        }
        // ZipFile leaves this test to its caller.
        CRC32 crc = new CRC32();
        crc.update(json);
        if (crc.getValue() != entry.getCrc()) {
            throw damaged("the checksum of its manifest does not match");
        }
        try {
            JsonNode head = Json.read(json, JsonNode.class);
            if (!head.path("format").asText().equals(Manifest.FORMAT)) {
                throw new ZipException("another program's manifest");
            }
            if (head.path("version").asInt() != Manifest.VERSION) {
                throw new BadInputException(
                        file.toString(),
                        0,
                        "the backup has format version " + head.path("version")
                                + ", from a newer cellfarm; upgrade this program");
            }
            return whole(Json.read(json, Manifest.class));
        } catch (IllegalArgumentException e) {
            throw damaged("its manifest cannot be read");
        }
    }

    private Manifest whole(Manifest read) {
        if (!given(read.farmId(), read.takenAt(), read.tables(), read.sequences())
                || !read.tables().stream()
                        .allMatch(table -> table != null && given(table.name(), table.entry(), table.columns()))
                || read.rowsOf("farm") != 1) {
            throw damaged("its manifest is incomplete");
        }
        return read;
    }

    private static boolean given(Object... fields) {
        return Stream.of(fields).allMatch(Objects::nonNull);
    }

    private BadInputException damaged(String cause) {
        return new BadInputException(
                file.toString(), 0, "the backup is damaged: " + cause + "; use another copy, or an earlier backup");
    }
}
