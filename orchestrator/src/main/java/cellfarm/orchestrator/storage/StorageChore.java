package cellfarm.orchestrator.storage;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.storage.Aftermath;
import cellfarm.schema.storage.StorageReadings;
import cellfarm.schema.storage.StorageReport;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the room that the data takes, and ends the runs that a restore has left without an agent. */
public final class StorageChore implements Chore {
    private static final Logger LOG = LoggerFactory.getLogger(StorageChore.class);

    private final Farm farm;
    private Set<Long> goneAtLastStep = Set.of();
    private String lastOccasion = "";

    public StorageChore(Farm farm) {
        this.farm = farm;
    }

    @Override
    public String name() {
        return "storage";
    }

    @Override
    public Duration interval() {
        return Duration.ofSeconds(15);
    }

    @Override
    public boolean step() {
        watchRoom();
        endLostRuns();
        return false;
    }

    /** A warning is repeated each week, and a critical one each day. */
    private void watchRoom() {
        StorageReport.Reading reading = StorageReadings.measure(farm.database());
        StorageReport report = StorageReport.of(farm.database(), reading);
        LocalDate today = LocalDate.ofInstant(reading.measuredAt(), ZoneOffset.UTC);
        boolean isCritical = report.level() == StorageReport.Level.CRITICAL;
        if (isCritical || report.level() == StorageReport.Level.WARNING) {
            String occasion = "storage/" + Json.nameOf(report.level()) + "/"
                    + (isCritical ? today : today.with(DayOfWeek.MONDAY));
            // The log first: a full disk takes no notice.
            if (!occasion.equals(lastOccasion)) {
                LOG.warn("{}", report.message());
                lastOccasion = occasion;
            }
            Map<String, Object> details = new LinkedHashMap<>();
            details.put("level", report.level());
            details.put("free_bytes", report.freeBytes());
            details.put("days_left", report.daysLeft());
            farm.database()
                    .jdbi()
                    .useHandle(sql -> Notices.raise(sql, Notices.Kind.ACTION, occasion, report.message(), details));
        }
        StorageReadings.keep(farm.database(), reading);
    }

    /** A whole interval lies between two steps, in which a run's last records would have been offered. */
    private void endLostRuns() {
        Set<Long> gone = new HashSet<>();
        Map<Long, String> unheard = Aftermath.unheardRuns(farm.database());
        Map<String, RackControl.Live> rack = farm.rack().live();
        unheard.forEach((runId, channel) -> {
            RackControl.Live live = rack.get(channel);
            if (live != null && live.connected() && !isOn(live.status(), runId)) {
                gone.add(runId);
            }
        });
        gone.stream().filter(goneAtLastStep::contains).forEach(runId -> Aftermath.endUnheard(farm.database(), runId));
        goneAtLastStep = gone;
    }

    private static boolean isOn(ChannelStatus status, long runId) {
        ChannelStatus.Run run = status.run();
        return run != null && run.id() == runId;
    }
}
