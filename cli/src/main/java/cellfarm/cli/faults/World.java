package cellfarm.cli.faults;

import cellfarm.cli.terminal.Table;
import cellfarm.core.link.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;

/** One simulation's time and chance. Everything that happens follows from the seed. */
final class World {
    static final long TICK_MICROS = 50_000;
    static final long SECOND_MICROS = 1_000_000;

    /** Ends a simulated process where it stands. No production code catches it. */
    static final class Crash extends Error {
        private static final long serialVersionUID = 1L;
    }

    private record Event(long atMicros, long order, Runnable action) {}

    final Random random;
    final List<String> story = new ArrayList<>();
    final Map<String, Long> faults = new TreeMap<>();
    private final Queue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::atMicros).thenComparingLong(Event::order));
    private final Map<Set<String>, Long> cutsUntilMicros = new HashMap<>();
    private long nowMicros;
    private long scheduled;
    private boolean isCalm;

    World(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    long nowMicros() {
        return nowMicros;
    }

    void after(long delayMicros, Runnable action) {
        events.add(new Event(nowMicros + delayMicros, scheduled++, action));
    }

    void everyTick(Runnable action) {
        after(TICK_MICROS, () -> {
            everyTick(action);
            action.run();
        });
    }

    /** May be called from within an event, which is how a process freezes in the middle of its work. */
    void runFor(long micros) {
        long endMicros = nowMicros + micros;
        while (!events.isEmpty() && events.element().atMicros() <= endMicros) {
            Event next = events.remove();
            nowMicros = Math.max(nowMicros, next.atMicros());
            next.action().run();
        }
        nowMicros = Math.max(nowMicros, endMicros);
    }

    /** No new fault begins after this. */
    void calmDown() {
        isCalm = true;
    }

    boolean isCalm() {
        return isCalm;
    }

    boolean strikes(double probability) {
        return !isCalm && random.nextDouble() < probability;
    }

    long upToSeconds(int seconds) {
        return random.nextLong(seconds * SECOND_MICROS);
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    UUID newId() {
        return new UUID(random.nextLong(), random.nextLong());
    }

    void cut(String one, String other, long micros) {
        fault("partition", one + " from " + other);
        cutsUntilMicros.put(Set.of(one, other), nowMicros + micros);
    }

    boolean reaches(String one, String other) {
        return cutsUntilMicros.getOrDefault(Set.of(one, other), 0L) <= nowMicros;
    }

    /** Delivers a message once and soon; or, by chance, never, twice or late. */
    void send(String from, String to, Runnable delivery) {
        int copies = strikes(0.02) ? count("lost message", 0) : strikes(0.02) ? count("repeated message", 2) : 1;
        for (int copy = 0; copy < copies && reaches(from, to); copy++) {
            after(strikes(0.02) ? count("delayed message", 1) + upToSeconds(8) : 1000, delivery);
        }
    }

    void fault(String kind, String where) {
        count(kind, 0);
        tell(kind + ": " + where);
    }

    void tell(String what) {
        story.add(Table.number(nowMicros / 1e6, 3) + " s  " + what);
    }

    /** A new process's clocks, which agree with nobody's. */
    Clock newClock() {
        long offsetMicros = upToSeconds(1_000_000);
        return new Clock() {
            @Override
            public long monotonicMicros() {
                return nowMicros + offsetMicros;
            }

            @Override
            public Instant now() {
                return Instant.EPOCH.plus(nowMicros - offsetMicros, ChronoUnit.MICROS);
            }
        };
    }

    private int count(String kind, int result) {
        faults.merge(kind, 1L, Long::sum);
        return result;
    }
}
