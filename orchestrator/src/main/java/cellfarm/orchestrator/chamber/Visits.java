package cellfarm.orchestrator.chamber;

import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.thread.Daemons;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Visits controllers on threads of their own, so that a silent one holds up only those on its line. For one thread. */
final class Visits {
    private static final long PATIENCE_MILLIS = 500;

    /** What a visit in one of a chamber's turns found: a display, or else a failure. */
    record Visit(long turn, WatlowF4.@Nullable Display display, String failure) {}

    private final Map<String, CompletableFuture<Visit>> byChamber = new HashMap<>();
    private final Map<String, CompletableFuture<?>> lastByLine = new HashMap<>();

    /** Nothing, while the last visit is under way or has not been collected. */
    Optional<CompletableFuture<Visit>> begin(Chamber chamber, @Nullable Double setPointC) {
        if (byChamber.containsKey(chamber.name())) {
            return Optional.empty();
        }
        ModbusAddress address = ModbusAddress.parse(chamber.setup().address());
        lastByLine.values().removeIf(CompletableFuture::isDone);
        CompletableFuture<?> ahead = lastByLine.getOrDefault(address.line(), CompletableFuture.completedFuture(true));
        CompletableFuture<Visit> visit = ahead.handleAsync(
                (ignored, failure) -> visit(chamber.turn(), address, setPointC),
                task -> Daemons.thread("cellfarm chamber " + chamber.name(), task)
                        .start());
        lastByLine.put(address.line(), visit);
        byChamber.put(chamber.name(), visit);
        return Optional.of(visit);
    }

    /** Long enough for a healthy controller. A slower one is collected by a later step. */
    static void awaitBriefly(List<CompletableFuture<Visit>> visits) {
        CompletableFuture.allOf(visits.toArray(CompletableFuture[]::new))
                .completeOnTimeout(null, PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    Optional<Visit> collect(String chamber) {
        CompletableFuture<Visit> visit = byChamber.get(chamber);
        if (visit == null || !visit.isDone()) {
            return Optional.empty();
        }
        byChamber.remove(chamber);
        return Optional.of(visit.join());
    }

    /** Visits that have not set out never will, and what the others find is dropped. */
    void abandon() {
        byChamber.values().forEach(visit -> visit.cancel(false));
        byChamber.clear();
    }

    private static Visit visit(long turn, ModbusAddress address, @Nullable Double setPointC) {
        try {
            return new Visit(turn, WatlowF4.visit(address, setPointC), "");
        } catch (IOException | RuntimeException | LinkageError e) {
            return new Visit(turn, null, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
    }
}
