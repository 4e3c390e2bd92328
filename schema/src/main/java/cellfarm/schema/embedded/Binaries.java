package cellfarm.schema.embedded;

import cellfarm.core.input.ExplainedException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs, which come as an archive on the class path. */
final class Binaries {
    /** What only a compiler or another language's runtime would use. */
    private static final Pattern UNUSED = Pattern.compile(".*\\.a|.*/pgxs/.*|.*pl(perl|python|tcl).*");

    private Binaries() {}

    /** Unpacks them on first use, and returns their bin folder. */
    static Path install(Path directory) throws IOException {
        URL archive = archive();
        // The archive has no version in its name; its length tells one release from the next.
        Path home = directory.resolve("programs-" + archive.openConnection().getContentLengthLong());
        if (!Files.isDirectory(home)) {
            Path partial = Disk.partialFolder(directory);
            unpack(archive, partial);
            for (Path path : Disk.walk(partial)) {
                if (Files.isDirectory(path)) {
                    Disk.setMode(path, "rwxr-xr-x");
                }
                Disk.sync(path);
            }
            Disk.publish(partial, home);
        }
        return home.resolve("bin");
    }

    private static URL archive() {
        String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String platform = (os.startsWith("mac") ? "darwin" : os.startsWith("windows") ? "windows" : os) + "-"
                + System.getProperty("os.arch").replace("amd64", "x86_64").replace("aarch64", "arm_64");
        URL archive = Binaries.class.getResource("/postgres-" + platform + ".txz");
        if (archive == null) {
            throw new ExplainedException("this build holds no PostgreSQL for " + platform
                    + "; use the archive for this platform, or name a server in CELLFARM_DB_URL");
        }
        return archive;
    }

    private static void unpack(URL archive, Path home) throws IOException {
        try (InputStream packed = new BufferedInputStream(archive.openStream(), 1 << 16);
                TarArchiveInputStream tar = new TarArchiveInputStream(new XZInputStream(packed))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path target = home.resolve(entry.getName()).normalize();
                if (!target.startsWith(home)) {
                    throw new IOException("the PostgreSQL archive is damaged at " + entry.getName());
                }
                if (entry.isDirectory() || UNUSED.matcher(entry.getName()).matches()) {
                    continue;
                }
                Files.createDirectories(target.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(target, Path.of(entry.getLinkName()));
                } else {
                    Files.copy(tar, target);
                    Disk.setMode(target, "rwxr-xr-x");
                }
            }
        }
    }
}
