package cellfarm.orchestrator.commissioning;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Certificate;
import cellfarm.orchestrator.chore.Chore;
import cellfarm.schema.Database;
import cellfarm.schema.commissioning.Calibrations;
import cellfarm.schema.notice.Notices;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** Tells people once when a calibration is soon due, and once when it is overdue. */
public final class CalibrationChore implements Chore {
    private final Database database;
    private final Clock clock;

    public CalibrationChore(Database database, Clock clock) {
        this.database = database;
        this.clock = clock;
    }

    @Override
    public String name() {
        return "calibration";
    }

    @Override
    public Duration interval() {
        return Duration.ofMinutes(1);
    }

    @Override
    public boolean step() {
        Instant now = clock.now();
        for (Calibrations.Status status : new Calibrations(database).statuses(now)) {
            status.certificates()
                    .forEach(certificate ->
                            certificate.reminder(now).ifPresent(reminder -> raise(certificate, reminder, now)));
        }
        return false;
    }

    private void raise(Certificate certificate, String reminder, Instant now) {
        String state = Json.nameOf(certificate.stateAt(now));
        String occasion = "calibration/" + certificate.channel() + "/" + certificate.unit() + "/" + certificate.dueAt()
                + "/" + state;
        database.jdbi()
                .useHandle(sql -> Notices.raise(
                        sql,
                        Notices.Kind.ACTION,
                        occasion,
                        "The " + reminder + ". Run cellfarm calibrate between two tests.",
                        Map.of(
                                "channel",
                                certificate.channel(),
                                "version",
                                certificate.version(),
                                "due_at",
                                certificate.dueAt(),
                                "state",
                                state)));
    }
}
