package cellfarm.orchestrator.chore;

import cellfarm.core.link.Clock;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.campaign.CampaignChore;
import cellfarm.orchestrator.chamber.ChamberChore;
import cellfarm.orchestrator.commissioning.CalibrationChore;
import cellfarm.orchestrator.lot.LotChore;
import cellfarm.orchestrator.notice.WebhookChore;
import cellfarm.orchestrator.rack.Duty;
import cellfarm.orchestrator.storage.StorageChore;
import cellfarm.schema.Database;
import cellfarm.schema.queue.Leases;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Steps each chore on whichever orchestrator holds its lease. */
public final class Chores implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);
    private static final Duration LEASE = Duration.ofSeconds(10);
    private static final long RENEW_MICROS = 2_000_000;

    private final UUID holder = UUID.randomUUID();
    private final Leases leases;
    private final List<Chore> chores;
    private final List<Duty> duties;

    Chores(Database database, List<Chore> chores) {
        this.leases = new Leases(database);
        this.chores = chores;
        duties = chores.stream()
                .map(chore -> new Duty(chore.name(), chore.interval(), new Turn(chore)::step))
                .toList();
        duties.forEach(Duty::start);
    }

    public static Chores start(Farm farm) {
        return new Chores(
                farm.database(),
                List.of(
                        new ChamberChore(farm),
                        new CampaignChore(farm),
                        new LotChore(farm),
                        new WebhookChore(farm),
                        new StorageChore(farm),
                        new CalibrationChore(farm.database(), farm.clock())));
    }

    @Override
    public void close() {
        duties.forEach(Duty::requestClose);
        duties.forEach(Duty::close);
        chores.forEach(Chore::release);
        try {
            leases.giveUp(holder);
        } catch (JdbiException e) {
            LOG.debug("This node's leases will lapse by themselves", e);
        }
    }

    private final class Turn {
        private final Chore chore;
        private boolean held;
        private long askAgainMicros = Long.MIN_VALUE;

        Turn(Chore chore) {
            this.chore = chore;
        }

        boolean step() {
            long nowMicros = Clock.SYSTEM.monotonicMicros();
            if (nowMicros >= askAgainMicros) {
                boolean wasHeld = held;
                held = false;
                try {
                    held = leases.hold(chore.name(), holder, LEASE.plus(chore.interval()));
                    askAgainMicros = nowMicros + RENEW_MICROS;
                } finally {
                    if (wasHeld && !held) {
                        chore.release();
                    }
                }
            }
            return held && chore.step();
        }
    }
}
