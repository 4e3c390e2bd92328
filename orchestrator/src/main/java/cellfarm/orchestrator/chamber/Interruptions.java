package cellfarm.orchestrator.chamber;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.orchestrator.Farm;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.PauseRows;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;

/** Pauses a chamber's runs while it has a fault, and resumes them once their cells have settled again. */
final class Interruptions {

    /** To be sent once the transaction that decided it has committed. */
    record Order(String channel, Command.Kind kind, long runId) {}

    private Interruptions() {}

    /** Notes the runs that are going now, or may go on by themselves. One that somebody has paused stays theirs. */
    static void begin(Handle sql, Chamber chamber, Map<String, ChannelStatus> heard) {
        for (String channel : chamber.channels()) {
            ChannelStatus status = heard.get(channel);
            if (status != null && status.run() != null && !isOrderedPause(status)) {
                new PauseRows(sql).add(chamber.name(), status.run().id());
            } else if (status == null || status.run() == null) {
                new PauseRows(sql).addUnheard(chamber.name(), channel);
            }
        }
    }

    static List<Order> decide(Handle sql, Chamber chamber, Map<String, ChannelStatus> heard) {
        if (chamber.fault() != null) {
            begin(sql, chamber, heard);
        }
        PauseRows pauses = new PauseRows(sql);
        List<Order> orders = new ArrayList<>();
        for (PauseRows.Pause pause : pauses.in(chamber.name())) {
            ChannelStatus status = heard.get(pause.channel());
            if (status == null || status.run() == null || status.run().id() != pause.runId()) {
                continue;
            }
            Stay stay = new StayRows(sql).of(pause.cellId()).orElseThrow();
            boolean ready = stay.state() != Stay.State.FAULT
                    && stay.soak() != null
                    && stay.soak().settled();
            if (status.state() == ChannelStatus.State.RUNNING) {
                if (ready || (pause.seenPaused() && chamber.fault() == null)) {
                    // It has been resumed, by the chamber or by a person who would not wait.
                    pauses.remove(pause.runId());
                } else {
                    orders.add(new Order(pause.channel(), Command.Kind.PAUSE, pause.runId()));
                }
            } else if (status.state() == ChannelStatus.State.PAUSED && ready && !pause.campaignPaused()) {
                // Once only: a second resume would overrule whatever doubt made the channel refuse the first.
                pauses.remove(pause.runId());
                if (isOrderedPause(status)) {
                    orders.add(new Order(pause.channel(), Command.Kind.RESUME, pause.runId()));
                }
            } else if (isOrderedPause(status)) {
                pauses.seePaused(pause.runId());
            }
        }
        return orders;
    }

    private static boolean isOrderedPause(ChannelStatus status) {
        return status.state() == ChannelStatus.State.PAUSED && status.reason().equals(ChannelStatus.ORDERED_PAUSE);
    }

    /** A pause is repeated until it shows, so only a resume waits for its reply. */
    static void send(Farm farm, Chamber chamber, List<Order> orders) {
        List<Runnable> replies = new ArrayList<>();
        for (Order order : orders) {
            var reply = farm.rack().send(order.channel(), order.kind(), order.runId());
            replies.add(() -> {
                if (order.kind() == Command.Kind.RESUME && !reply.join().accepted()) {
                    String message = "Run " + order.runId() + " stays paused although chamber " + chamber.name()
                            + " is ready: " + reply.join().reason();
                    farm.database()
                            .jdbi()
                            .useHandle(sql -> SetPoints.ask(sql, chamber, "resume/" + order.runId(), message));
                }
            });
        }
        replies.forEach(Runnable::run);
    }
}
