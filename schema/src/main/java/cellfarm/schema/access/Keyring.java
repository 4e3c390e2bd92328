package cellfarm.schema.access;

import cellfarm.schema.Stored;
import cellfarm.schema.thread.Daemons;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A copy of the valid tokens, renewed every second, by which callers are known while the database is away. */
public final class Keyring implements AutoCloseable {
    private static final long RENEW_MILLIS = 1000;

    private final Tokens tokens;
    private final ScheduledExecutorService renewing =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("cellfarm keyring"));
    private volatile Map<String, Identity> byHash = Map.of();
    private volatile boolean databaseAway;

    @SuppressWarnings("FutureReturnValueIgnored") // The task cannot fail.
    public Keyring(Tokens tokens) {
        this.tokens = tokens;
        renew();
        renewing.scheduleWithFixedDelay(this::tryToRenew, RENEW_MILLIS, RENEW_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** From the copy. Never blocks. */
    public Optional<Identity> recall(String secret) {
        return Optional.ofNullable(byHash.get(HexFormat.of().formatHex(Stored.sha256(secret))));
    }

    /** From the database. The copy then agrees with the answer. */
    public Optional<Identity> verify(String secret) {
        Optional<Identity> found = tokens.identify(secret);
        if (!found.equals(recall(secret))) {
            renew();
        }
        return found;
    }

    /** Whether the last renewal failed. */
    public boolean isDatabaseAway() {
        return databaseAway;
    }

    /** One at a time, so that an older copy never replaces a newer. */
    public synchronized void renew() {
        byHash = tokens.validByHash();
        databaseAway = false;
    }

    @Override
    public void close() {
        renewing.shutdownNow();
    }

    private void tryToRenew() {
        try {
            renew();
        } catch (RuntimeException e) {
            databaseAway = true;
        }
    }
}
