package cellfarm.agent.journal;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;

/** Storage in memory that fails on demand and, in a power cut, keeps a random mix of what was not synced. */
public final class FaultyStorage implements Storage {
    private final Random random;
    private final Map<String, byte[]> files = new TreeMap<>();
    private final Map<String, byte[]> synced = new TreeMap<>();
    private long changesLeft = Long.MAX_VALUE;
    private Runnable onFailure = () -> {};

    public FaultyStorage(Random random) {
        this.random = random;
    }

    /** After this many changes all further ones fail, writes part-way. */
    public void failAfter(long changes) {
        changesLeft = changes;
    }

    /** As {@link #failAfter(long)}; the action runs in the failing change, and may end it by throwing. */
    public void failAfter(long changes, Runnable action) {
        changesLeft = changes;
        onFailure = action;
    }

    public void heal() {
        onFailure = () -> {};
        changesLeft = Long.MAX_VALUE;
    }

    public void cutPower() {
        for (String name : list()) {
            byte[] old = synced.getOrDefault(name, new byte[0]);
            byte[] fresh = file(name);
            byte[] kept = random.nextBoolean() ? fresh : old;
            if (!Arrays.equals(old, fresh) && random.nextBoolean()) {
                kept = Arrays.copyOf(old, Math.max(old.length, random.nextInt(fresh.length + 1)));
                int to = random.nextInt(Math.min(kept.length, fresh.length) + 1);
                int from = random.nextInt(to + 1);
                System.arraycopy(fresh, from, kept, from, to - from);
            }
            if (synced.containsKey(name) || random.nextBoolean()) {
                synced.put(name, kept);
            }
        }
        files.clear();
        files.putAll(synced);
    }

    @Override
    public List<String> list() {
        return List.copyOf(files.keySet());
    }

    @Override
    public long size(String name) {
        return file(name).length;
    }

    @Override
    public byte[] read(String name, long offset, int length) throws IOException {
        if (offset + length > size(name)) {
            throw new IOException("end of " + name);
        }
        return Arrays.copyOfRange(file(name), (int) offset, (int) offset + length);
    }

    @Override
    public void write(String name, long offset, byte[] bytes) throws IOException {
        int length = changesLeft > 0 ? bytes.length : random.nextInt(bytes.length + 1);
        byte[] old = files.getOrDefault(name, new byte[0]);
        byte[] changed = Arrays.copyOf(old, Math.max(old.length, (int) offset + length));
        System.arraycopy(bytes, 0, changed, (int) offset, length);
        files.put(name, changed);
        change();
    }

    @Override
    public void truncate(String name, long size) throws IOException {
        change();
        files.put(name, Arrays.copyOf(file(name), (int) size));
    }

    @Override
    public void sync(String name) throws IOException {
        change();
        synced.put(name, file(name));
    }

    @Override
    public void delete(String name) throws IOException {
        change();
        files.remove(name);
        synced.remove(name);
    }

    private byte[] file(String name) {
        return Objects.requireNonNull(files.get(name), name);
    }

    private void change() throws IOException {
        if (changesLeft-- <= 0) {
            onFailure.run();
            throw new IOException("No space left on device");
        }
    }
}
