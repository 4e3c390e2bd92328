package cellfarm.orchestrator.notice;

import cellfarm.core.message.ChannelStatus;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.notice.Concerns;
import cellfarm.schema.notice.Notices;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Raises notices for what needs a person although no run has ended: a latched channel, a stuck run, a lost agent. */
public final class RackWatch {
    /** For the records of a run that has tripped to arrive, since those raise the notice. */
    private static final Duration LATCH = Duration.ofSeconds(5);
    /** For a restart or a loose cable to mend itself. */
    private static final Duration OUTAGE = Duration.ofMinutes(2);

    /** How a channel says that current may be flowing which it cannot stop. */
    private static final String ALARM = "ALARM";

    private static final Set<String> INTENDED_PAUSES = Set.of(ChannelStatus.ORDERED_PAUSE, "emergency stop");

    private record Concern(Notices.Kind kind, Duration patience, String message, Map<String, ?> details) {}

    private final Farm farm;

    public RackWatch(Farm farm) {
        this.farm = farm;
    }

    /** {@code now} is the host's time: agents reconnect no faster in a simulation. */
    public void look(Instant now) {
        Map<String, RackControl.Live> live = farm.rack().live();
        farm.database().jdbi().useTransaction(sql -> {
            Concerns spells = new Concerns(sql);
            Map<String, Concern> present = find(spells, live);
            for (Concerns.Spell spell : spells.all()) {
                Concern concern = present.remove(spell.subject());
                if (concern != null) {
                    if (!now.isBefore(spell.since().plus(concern.patience()))) {
                        Notices.raise(sql, concern.kind(), spell.occasion(), concern.message(), concern.details());
                    }
                } else if (!isUnheardLatch(spell.subject(), live)) {
                    spells.end(spell);
                }
            }
            present.keySet().forEach(subject -> spells.begin(subject, now));
        });
    }

    /** After a restart, a latch is not over just because its channel has yet to speak. */
    private static boolean isUnheardLatch(String subject, Map<String, RackControl.Live> live) {
        return subject.endsWith("/latched") && !live.containsKey(subject.split("/", -1)[1]);
    }

    private static Map<String, Concern> find(Concerns spells, Map<String, RackControl.Live> live) {
        Map<String, Concern> found = new HashMap<>();
        live.forEach((channel, heard) -> {
            String reason = heard.status().reason();
            if (heard.status().state() == ChannelStatus.State.TRIPPED
                    && spells.lastTrip(channel).filter(reason::equals).isEmpty()) {
                found.put(
                        "channel/" + channel + (reason.startsWith(ALARM) ? "/alarm" : "") + "/latched",
                        new Concern(
                                Notices.Kind.TRIP,
                                LATCH,
                                "Channel " + channel + " is halted until it is cleared: " + reason,
                                Map.of("channel", channel, "reason", reason)));
            }
        });
        for (Concerns.ActiveRun run : spells.activeRuns()) {
            RackControl.Live heard = live.get(run.channel());
            String trouble = heard == null || !heard.connected()
                    ? "is out of sight: its agent is not connected"
                    : trouble(heard.status());
            boolean alarm = trouble.contains(ALARM);
            if (!trouble.isEmpty()) {
                found.put(
                        "run/" + run.id() + (alarm ? "/alarm" : "/stuck"),
                        new Concern(
                                alarm ? Notices.Kind.TRIP : Notices.Kind.ACTION,
                                alarm ? LATCH : OUTAGE,
                                "Run " + run.id() + " of cell " + run.cellId() + " on channel " + run.channel() + " "
                                        + trouble,
                                Map.of("run", run.id(), "cell", run.cellId(), "channel", run.channel())));
            }
        }
        return found;
    }

    private static String trouble(ChannelStatus status) {
        return switch (status.state()) {
            case PAUSED -> INTENDED_PAUSES.contains(status.reason()) ? "" : "is paused: " + status.reason();
            case DISCONNECTED -> "has lost its instrument: " + status.reason();
            case IDLE, RUNNING, TRIPPED -> "";
        };
    }
}
