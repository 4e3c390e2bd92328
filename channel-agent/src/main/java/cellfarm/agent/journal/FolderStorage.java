package cellfarm.agent.journal;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Real files. None stays open, so that thousands of journals need no descriptors and any thread may call. */
public final class FolderStorage implements Storage {
    private final Path folder;
    private final Set<String> durableNames = ConcurrentHashMap.newKeySet();

    /** Creates the folder, durably, if need be. */
    public FolderStorage(Path folder) throws IOException {
        this.folder = folder.toAbsolutePath();
        create(this.folder);
    }

    @Override
    public List<String> list() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    @Override
    public long size(String name) throws IOException {
        return Files.size(folder.resolve(name));
    }

    @Override
    public byte[] read(String name, long offset, int length) throws IOException {
        try (RandomAccessFile file = open(name, "r")) {
            byte[] bytes = new byte[length];
            file.seek(offset);
            file.readFully(bytes);
            return bytes;
        }
    }

    @Override
    public void write(String name, long offset, byte[] bytes) throws IOException {
        try (RandomAccessFile file = open(name, "rw")) {
            file.seek(offset);
            file.write(bytes);
        }
    }

    @Override
    public void truncate(String name, long size) throws IOException {
        try (RandomAccessFile file = open(name, "rw")) {
            file.setLength(size);
        }
    }

    @Override
    public void sync(String name) throws IOException {
        try (RandomAccessFile file = open(name, "rw")) {
            file.getFD().sync();
        }
        if (!durableNames.contains(name)) {
            syncFolder(folder);
            durableNames.add(name);
        }
    }

    @Override
    public void delete(String name) throws IOException {
        durableNames.remove(name);
        Files.deleteIfExists(folder.resolve(name));
        syncFolder(folder);
    }

    /** Gives a file these contents durably, and whole or not at all. */
    public void replace(String name, byte[] bytes) throws IOException {
        String draft = name + ".new";
        Files.write(folder.resolve(draft), bytes);
        sync(draft);
        Files.move(folder.resolve(draft), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        syncFolder(folder);
    }

    @Override
    public String toString() {
        return folder.toString();
    }

    private RandomAccessFile open(String name, String mode) throws IOException {
        return new RandomAccessFile(folder.resolve(name).toFile(), mode);
    }

    private static void create(Path folder) throws IOException {
        Path parent = folder.getParent();
        if (parent != null && !Files.isDirectory(folder)) {
            create(parent);
            Files.createDirectories(folder);
            syncFolder(parent);
        }
    }

    private static void syncFolder(Path folder) throws IOException {
        if (File.separatorChar == '\\') {
            return; // Windows cannot open a folder.
        }
        // An interrupt, as at shutdown, would close the channel before the sync.
        boolean wasInterrupted = Thread.interrupted();
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        } finally {
            if (wasInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
