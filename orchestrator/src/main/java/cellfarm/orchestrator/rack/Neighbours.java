package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;

/** What the other nodes have said. It informs, and decides nothing. Any thread may call; nothing blocks. */
final class Neighbours {
    private static final long SILENT_AFTER_MICROS = 3_000_000;

    /** Another node that holds a channel. */
    record Holder(UUID node, long epoch, RemoteClock clock) {}

    private record Neighbour(RemoteClock clock, long saidMicros, boolean hasDatabase) {}

    private record Hearsay(UUID node, Word word) {}

    private final Clock clock;
    private final Map<UUID, Neighbour> neighbours = new HashMap<>();
    private final Map<String, Hearsay> hearsay = new TreeMap<>();

    Neighbours(Clock clock) {
        this.clock = clock;
    }

    synchronized void heard(Letter.Bulletin bulletin) {
        long nowMicros = clock.monotonicMicros();
        Neighbour before = neighbours.get(bulletin.from());
        RemoteClock theirs = before == null ? new RemoteClock(bulletin.clockMicros(), nowMicros) : before.clock();
        theirs.read(bulletin.clockMicros(), nowMicros);
        // A bulletin that was held up is as old as it is.
        long aheadMicros = theirs.at(nowMicros) - nowMicros;
        long saidMicros = bulletin.clockMicros() - aheadMicros;
        if (before != null && saidMicros < before.saidMicros()) {
            return;
        }
        neighbours.put(bulletin.from(), new Neighbour(theirs, saidMicros, bulletin.hasDatabase()));
        for (Word word : bulletin.words()) {
            hearsay.merge(
                    word.status().channel(),
                    new Hearsay(
                            bulletin.from(),
                            new Word(word.status(), word.epoch(), word.heardMicros() - aheadMicros, word.connected())),
                    (old, fresh) -> fresh.word().epoch() >= old.word().epoch() ? fresh : old);
        }
    }

    /** By channel. A node that has fallen silent holds none. */
    synchronized Map<String, Word> words() {
        Map<String, Word> words = new TreeMap<>();
        hearsay.forEach((channel, said) -> words.put(
                channel,
                holderOf(channel).isPresent() ? said.word() : said.word().disconnected()));
        return words;
    }

    synchronized Optional<Holder> holderOf(String channel) {
        return Optional.ofNullable(hearsay.get(channel))
                .filter(said -> said.word().connected())
                .flatMap(said -> Optional.ofNullable(neighbours.get(said.node()))
                        .filter(this::isAlive)
                        .map(neighbour -> new Holder(said.node(), said.word().epoch(), neighbour.clock())));
    }

    synchronized boolean anyHasDatabase() {
        return neighbours.values().stream().anyMatch(neighbour -> isAlive(neighbour) && neighbour.hasDatabase());
    }

    private boolean isAlive(Neighbour neighbour) {
        return clock.monotonicMicros() - neighbour.saidMicros() < SILENT_AFTER_MICROS;
    }
}
