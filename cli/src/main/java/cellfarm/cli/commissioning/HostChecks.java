package cellfarm.cli.commissioning;

import cellfarm.agent.instrument.Finding;
import cellfarm.cli.farm.DataFolder;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.DatabaseGlance;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The doctor's checks of the computer. They change nothing in the data folder or the database. */
final class HostChecks {
    private static final double GIB = 1 << 30;
    private static final double LEAST_GIB = 1;
    private static final double COMFORTABLE_GIB = 10;
    private static final Duration SLOW_SYNC = Duration.ofSeconds(1);
    private static final Duration CLOCKS_APART = Duration.ofSeconds(2);
    /** A computer with no clock battery wakes long before this. */
    private static final Instant EARLIEST = Instant.parse("2025-01-01T00:00:00Z");

    private static final String SET_CLOCK =
            "Set the clock, and switch on time synchronisation: timedatectl set-ntp true.";

    private HostChecks() {}

    static List<Finding> database(DataFolder data, Optional<String> outsideUrl) {
        Optional<String> url = outsideUrl.or(() -> data.read("postgres/url"));
        if (url.isEmpty()) {
            return List.of(Finding.skipped(
                    "database", "none is named in CELLFARM_DB_URL, and the embedded one is not running", ""));
        }
        DatabaseGlance glance;
        try {
            glance = DatabaseGlance.at(url.get());
        } catch (ExplainedException | BadInputException e) {
            return List.of(
                    outsideUrl.isPresent()
                            ? Finding.failed(
                                    "database",
                                    String.valueOf(e.getMessage()),
                                    "Check CELLFARM_DB_URL, and that PostgreSQL is running.")
                            : Finding.warning(
                                    "database",
                                    "the embedded one was not shut down, and does not answer",
                                    "Start the farm, which recovers it."));
        }
        return List.of(
                Finding.of(
                        "database",
                        !glance.newer(),
                        "PostgreSQL " + glance.serverVersion() + " at " + glance.place() + ", schema "
                                + glance.schemaVersion(),
                        "It is a newer cellfarm's. Upgrade this program."),
                glance.durable()
                        ? Finding.ok("durability", "commits are synced to disk")
                        : Finding.warning(
                                "durability",
                                "fsync is off, so a power cut can lose stored samples",
                                "Set fsync = on in postgresql.conf."),
                Finding.of(
                        "database clock",
                        glance.aheadBy().abs().compareTo(CLOCKS_APART) < 0,
                        String.format(
                                Locale.ROOT,
                                "%.1f s from this computer's",
                                glance.aheadBy().abs().toMillis() / 1e3),
                        SET_CLOCK));
    }

    static Finding clock(DataFolder data, Instant now) {
        String shown = now.truncatedTo(ChronoUnit.SECONDS).toString();
        if (now.isBefore(EARLIEST)) {
            return Finding.failed("clock", shown + " is in the past", SET_CLOCK);
        }
        if (lastWritten(data.agent()).isAfter(now.plus(Duration.ofMinutes(1)))) {
            return Finding.failed("clock", shown + " is earlier than the journals' last change", SET_CLOCK);
        }
        return switch (synchronised()) {
            case "yes" -> Finding.ok("clock", shown + ", synchronised");
            case "no" -> Finding.warning("clock", shown + ", not synchronised", SET_CLOCK);
            default -> Finding.ok("clock", shown + "; this system does not say whether it is synchronised");
        };
    }

    static Finding disk(DataFolder data) {
        Path folder = Stream.iterate(data.root().toAbsolutePath(), Objects::nonNull, Path::getParent)
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
        try {
            long startNanos = System.nanoTime();
            Path probe = Files.createTempFile(folder, "doctor", null);
            try {
                Files.write(probe, new byte[4096], StandardOpenOption.SYNC);
            } finally {
                Files.delete(probe);
            }
            return disk(
                    folder,
                    Files.getFileStore(folder).getUsableSpace() / GIB,
                    Files.getFileStore(folder).type(),
                    Duration.ofNanos(System.nanoTime() - startNanos));
        } catch (IOException e) {
            return Finding.failed(
                    "disk", "cannot write to " + folder, "Mend its permissions, or name another folder with --data.");
        }
    }

    static Finding disk(Path folder, double freeGib, String fileSystem, Duration sync) {
        String detail = String.format(
                Locale.ROOT, "%.1f GiB free in %s; a synced write takes %d ms", freeGib, folder, sync.toMillis());
        if (freeGib < COMFORTABLE_GIB) {
            return new Finding(
                    "disk",
                    freeGib < LEAST_GIB ? Finding.Status.FAILED : Finding.Status.WARNING,
                    detail,
                    "Make room, or name a larger disk with --data.");
        }
        if (fileSystem.matches("tmpfs|ramfs")) {
            return Finding.warning(
                    "disk",
                    folder + " is in memory, and is lost with the power",
                    "Name a folder on a disk with --data.");
        }
        return sync.compareTo(SLOW_SYNC) > 0
                ? Finding.warning(
                        "disk", detail, "Each step that drives current waits for such a write. Use a faster disk.")
                : Finding.ok("disk", detail);
    }

    private static Instant lastWritten(Path folder) {
        try (Stream<Path> paths = Files.walk(folder, 3)) {
            return Instant.ofEpochMilli(
                    paths.mapToLong(path -> path.toFile().lastModified()).max().orElse(0));
        } catch (IOException | UncheckedIOException unreadable) {
            return Instant.EPOCH;
        }
    }

    /** As systemd says it; empty elsewhere. */
    private static String synchronised() {
        try {
            return Programs.firstLine(
                    List.of("timedatectl", "show", "--property=NTPSynchronized", "--value"),
                    Duration.ofSeconds(3),
                    ProcessBuilder.Redirect.DISCARD);
        } catch (IOException absent) {
            return "";
        }
    }
}
