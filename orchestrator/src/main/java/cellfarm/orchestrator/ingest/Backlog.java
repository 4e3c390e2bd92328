package cellfarm.orchestrator.ingest;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Batches that wait for the database. Channels take turns, so one that catches up cannot starve the rest. */
final class Backlog {
    /** What a batch weighs beside its bytes, so that empty ones are bounded too. */
    private static final int OVERHEAD_BYTES = 256;

    @SuppressWarnings("ArrayRecordComponent") // Opaque bytes, passed on and never compared.
    record Batch(String channel, byte[] encoded) {
        long weightBytes() {
            return (long) encoded.length + OVERHEAD_BYTES;
        }
    }

    private static final class Line {
        final Deque<Batch> batches = new ArrayDeque<>();
        long bytes;
    }

    private final long maxChannelBytes;
    private final long maxTotalBytes;
    /** In order of turn. None is empty. */
    private final Map<String, Line> lines = new LinkedHashMap<>();

    private long totalBytes;

    /** Each limit may be passed by one batch. */
    Backlog(long maxChannelBytes, long maxTotalBytes) {
        this.maxChannelBytes = maxChannelBytes;
        this.maxTotalBytes = maxTotalBytes;
    }

    /** False when there is no room. */
    synchronized boolean offer(Batch batch) {
        if (totalBytes >= maxTotalBytes) {
            return false;
        }
        Line line = lines.computeIfAbsent(batch.channel(), channel -> new Line());
        if (line.bytes >= maxChannelBytes) {
            return false;
        }
        line.batches.add(batch);
        line.bytes += batch.weightBytes();
        totalBytes += batch.weightBytes();
        return true;
    }

    /** Takes batches until they weigh this much or none is left. */
    synchronized List<Batch> take(long bytes) {
        List<Batch> taken = new ArrayList<>();
        long keepBytes = Math.max(0, totalBytes - bytes);
        while (totalBytes > keepBytes) {
            String channel = lines.keySet().iterator().next();
            Line line = Objects.requireNonNull(lines.remove(channel));
            Batch batch = line.batches.remove();
            line.bytes -= batch.weightBytes();
            totalBytes -= batch.weightBytes();
            taken.add(batch);
            if (!line.batches.isEmpty()) {
                lines.put(channel, line);
            }
        }
        return taken;
    }
}
