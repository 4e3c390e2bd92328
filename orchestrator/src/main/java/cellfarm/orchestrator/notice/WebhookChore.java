package cellfarm.orchestrator.notice;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import cellfarm.schema.notice.Deliveries;
import cellfarm.schema.notice.NoticeList;
import cellfarm.schema.notice.Webhooks;
import cellfarm.schema.thread.Daemons;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the rack, and delivers notices. Each webhook with any due has a thread, so that none holds up another. */
public final class WebhookChore implements Chore {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookChore.class);

    private final RackWatch watch;
    private final Webhooks webhooks;
    private final Deliveries deliveries;
    private final NoticeList notices;
    private final Courier courier;
    private final Map<Long, Thread> rounds = new HashMap<>();

    public WebhookChore(Farm farm) {
        this(farm, Courier.TIMEOUT);
    }

    public WebhookChore(Farm farm, Duration timeout) {
        watch = new RackWatch(farm);
        webhooks = new Webhooks(farm.database());
        deliveries = new Deliveries(farm.database());
        notices = new NoticeList(farm.database());
        courier = new Courier(farm.database().farmId(), timeout);
    }

    @Override
    public String name() {
        return "webhooks";
    }

    @Override
    public Duration interval() {
        return Duration.ofSeconds(1);
    }

    @Override
    public synchronized boolean step() {
        rounds.values().removeIf(round -> !round.isAlive());
        for (long webhookId : deliveries.dueWebhooks()) {
            rounds.computeIfAbsent(webhookId, this::startRound);
        }
        watch.look(Instant.now());
        return false;
    }

    @Override
    public synchronized void release() {
        rounds.values().forEach(Thread::interrupt);
    }

    private Thread startRound(long webhookId) {
        Thread round = Daemons.thread("cellfarm webhook " + webhookId, () -> deliverDue(webhookId));
        round.start();
        return round;
    }

    /** A failure ends the round, so a receiver that is down gets one call a step at most. */
    private void deliverDue(long webhookId) {
        try {
            boolean delivered = true;
            while (delivered && !Thread.currentThread().isInterrupted()) {
                delivered = webhooks.target(webhookId).map(this::deliverNext).orElse(false);
            }
        } catch (RuntimeException e) {
            LOG.debug("Webhook {} will be tried again", webhookId, e);
        }
    }

    private boolean deliverNext(Webhooks.Target target) {
        Deliveries.Attempt attempt = deliveries.take(target.id()).orElse(null);
        if (attempt == null) {
            return false;
        }
        Optional<String> failure =
                courier.deliver(target, notices.find(attempt.noticeId()).orElseThrow());
        failure.ifPresentOrElse(why -> deliveries.fail(attempt, why), () -> deliveries.succeed(attempt));
        if (failure.isPresent() && attempt.number() == 1) {
            LOG.warn(
                    "Webhook {} did not get notice {}, which will be sent again: {}",
                    target.id(),
                    attempt.noticeId(),
                    failure.get());
        }
        return failure.isEmpty();
    }
}
