package cellfarm.schema.storage;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/** Writes a farm's database to a file, from one snapshot, while the farm goes on. */
public final class Backups {
    private static final int BUFFER_BYTES = 1 << 16;

    private Backups() {}

    /** The file appears only once it is on the disk and has been read back. Only its owner can read it. */
    public static Manifest write(Database database, Path file) {
        try (DurableFile target = new DurableFile(file)) {
            try (ZipOutputStream zip = new ZipOutputStream(
                    new BufferedOutputStream(Files.newOutputStream(target.partial()), BUFFER_BYTES))) {
                // Most of it is samples, which are compressed already.
                zip.setLevel(Deflater.BEST_SPEED);
                database.jdbi()
                        .useTransaction(TransactionIsolationLevel.REPEATABLE_READ, sql -> write(database, sql, zip));
            }
            Manifest manifest = BackupFile.verify(target.partial());
            target.publish();
            note(database, manifest, file);
            return manifest;
        } catch (IOException e) {
            throw new ExplainedException("cannot write the backup " + file + ": " + DurableFile.causeOf(e), e);
        }
    }

    private static void write(Database database, Handle sql, ZipOutputStream zip) throws IOException {
        try {
            Catalogue.prepareForCopy(sql);
            Map<String, List<String>> columns = Catalogue.tables(sql);
            // Holds off a migration, and nothing else.
            Catalogue.execute(sql, "LOCK TABLE " + Catalogue.quoted(columns.keySet()) + " IN ACCESS SHARE MODE");
            Instant takenAt = sql.select("SELECT now()").mapTo(Instant.class).one();
            List<Manifest.Table> tables = new ArrayList<>();
            for (Map.Entry<String, List<String>> table : columns.entrySet()) {
                tables.add(copy(sql, table.getKey(), table.getValue(), zip));
            }
            Manifest manifest = new Manifest(
                    Manifest.FORMAT,
                    Manifest.VERSION,
                    database.farmId(),
                    takenAt,
                    Catalogue.schemaVersion(sql),
                    tables,
                    Catalogue.sequences(sql));
            zip.putNextEntry(new ZipEntry(Manifest.ENTRY));
            zip.write(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
        } catch (SQLException e) {
            throw new ExplainedException("cannot read the database for a backup: " + e.getMessage(), e);
        }
    }

    private static Manifest.Table copy(Handle sql, String table, List<String> columns, ZipOutputStream zip)
            throws IOException, SQLException {
        String plainName = table.matches("[a-z0-9_]+") ? table : HexFormat.of().formatHex(Stored.sha256(table));
        String entry = "tables/" + plainName + ".tsv";
        zip.putNextEntry(new ZipEntry(entry));
        DigestOutputStream digested = new DigestOutputStream(zip, Stored.newSha256());
        OutputStream out = new BufferedOutputStream(digested, BUFFER_BYTES);
        long rows = Catalogue.copier(sql)
                .copyOut("COPY " + Catalogue.quoted(table) + " (" + Catalogue.quoted(columns) + ") TO STDOUT", out);
        out.flush();
        String sha256 = HexFormat.of().formatHex(digested.getMessageDigest().digest());
        return new Manifest.Table(table, entry, columns, rows, sha256);
    }

    private static void note(Database database, Manifest manifest, Path file) throws IOException {
        long fileBytes = Files.size(file);
        if (manifest.tables().stream().anyMatch(table -> table.name().equals("backups"))) {
            database.jdbi()
                    .useHandle(sql -> sql.execute(
                            "INSERT INTO backups (taken_at, file, file_bytes) VALUES (?, ?, ?)",
                            manifest.takenAt(),
                            Stored.text(file.toAbsolutePath().toString()),
                            fileBytes));
        }
    }
}
