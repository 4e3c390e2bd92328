package cellfarm.orchestrator.access;

import cellfarm.core.link.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** A token bucket for each key. Any thread may call. */
public final class RateLimit {
    /** The key that was used longest ago is forgotten first. */
    private static final int MAX_KEYS = 4096;

    private record Bucket(double level, long atMicros) {}

    private final int perSecond;
    private final int burst;
    private final LongSupplier monotonicMicros;
    private final Map<String, Bucket> buckets = new LinkedHashMap<>();

    public RateLimit(int perSecond, int burst) {
        this(perSecond, burst, Clock.SYSTEM::monotonicMicros);
    }

    RateLimit(int perSecond, int burst, LongSupplier monotonicMicros) {
        this.perSecond = perSecond;
        this.burst = burst;
        this.monotonicMicros = monotonicMicros;
    }

    public synchronized boolean admits(String key) {
        long nowMicros = monotonicMicros.getAsLong();
        Bucket last = buckets.remove(key);
        double level =
                last == null ? burst : Math.min(burst, last.level() + (nowMicros - last.atMicros()) / 1e6 * perSecond);
        buckets.put(key, new Bucket(level >= 1 ? level - 1 : level, nowMicros));
        if (buckets.size() > MAX_KEYS) {
            buckets.remove(buckets.keySet().iterator().next());
        }
        return level >= 1;
    }
}
