package cellfarm.orchestrator.api;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.core.run.RunState;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.RunReport;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.Router;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * People's commands to runs and channels. Each goes by the channels' own word first, so that a halt does not wait for a
 * database that is away.
 */
final class ControlRoutes {
    private static final long DATABASE_PATIENCE_MILLIS = 2000;
    private static final String LAST_RESORT = "if the cell is in danger, switch its instrument off";

    private enum Outcome {
        ACCEPTED,
        CANCELLED,
        STOPPING,
        ALREADY_ENDED,
        ABANDONED
    }

    /** The run is null when the database does not answer. */
    private record Answer(
            Outcome outcome, String channel, @Nullable JsonNode run) {}

    private record Unconfirmed(String channel, String reason) {}

    /** Without the database's list, a channel that no node has heard from is in neither list. */
    private record Halts(List<String> halted, List<Unconfirmed> unconfirmed, boolean rackListed) {}

    private final RunQueue queue;
    private final RunReports reports;
    private final RackReport layout;
    private final RackControl rack;
    private final Workers lookups;

    /** What a halt can do without is looked up on the threads of {@code lookups}. */
    ControlRoutes(Database database, RackControl rack, Workers lookups) {
        this.queue = new RunQueue(database);
        this.reports = new RunReports(database);
        this.layout = new RackReport(database);
        this.rack = rack;
        this.lookups = lookups;
    }

    void install(Router router, Workers workers) {
        String run = HttpApi.ROOT + "/runs/:run/";
        for (Command.Kind kind : List.of(Command.Kind.PAUSE, Command.Kind.RESUME, Command.Kind.SKIP)) {
            workers.answer(router.post(run + Json.nameOf(kind)), request -> steer(request.runId(), kind));
        }
        workers.answer(router.post(run + "stop"), request -> stop(request.runId()));
        workers.answer(router.post(run + "abandon"), request -> abandon(request.runId()));
        workers.answer(router.post(HttpApi.ROOT + "/channels/:channel/estop"), this::haltOne);
        workers.answer(router.post(HttpApi.ROOT + "/estop"), request -> haltAll());
    }

    private Answer steer(long runId, Command.Kind kind) {
        String channel = channelRunning(runId).orElseGet(() -> {
            RunReport run = report(runId);
            if (run.channel() == null || run.state().hasEnded()) {
                throw new Refusal(
                        409,
                        "cannot " + Json.nameOf(kind) + " run " + runId + ", whose state is "
                                + Json.nameOf(run.state()));
            }
            return run.channel();
        });
        Reply reply = rack.command(channel, kind, runId);
        if (!reply.accepted()) {
            throw new Refusal(
                    409,
                    "channel " + channel + " did not confirm the " + Json.nameOf(kind) + " of run " + runId + ": "
                            + reply.reason());
        }
        if (kind == Command.Kind.PAUSE) {
            ifPrompt(Executors.callable(() -> queue.keepPaused(runId), runId));
        }
        return answer(Outcome.ACCEPTED, channel, runId);
    }

    private Answer stop(long runId) {
        Optional<String> running = channelRunning(runId);
        if (running.isPresent()) {
            return stopOn(running.get(), runId);
        }
        RunReport run = report(runId);
        // The scheduler may take it from the queue, and a busy channel hand it back, between two looks.
        while (run.state() == RunState.QUEUED) {
            if (queue.cancelQueued(runId)) {
                return answer(Outcome.CANCELLED, report(runId));
            }
            run = report(runId);
        }
        return run.state().hasEnded()
                ? answer(Outcome.ALREADY_ENDED, run)
                : stopOn(Objects.requireNonNull(run.channel()), runId);
    }

    private Answer stopOn(String channel, long runId) {
        Reply reply = rack.command(channel, Command.Kind.STOP, runId);
        if (reply.accepted()) {
            return answer(Outcome.STOPPING, channel, runId);
        }
        return ifPrompt(() -> report(runId))
                .filter(run -> run.state().hasEnded())
                .map(run -> answer(Outcome.ALREADY_ENDED, run))
                .orElseThrow(() -> new Refusal(
                        409,
                        "channel " + channel + " did not confirm the stop: " + reply.reason() + ". Run " + runId
                                + " may still be going; " + LAST_RESORT));
    }

    private Answer abandon(long runId) {
        RunReport run = report(runId);
        if (run.state().hasEnded()) {
            return answer(Outcome.ALREADY_ENDED, run);
        }
        if (channelRunning(runId).isPresent() || !queue.abandon(runId)) {
            throw new Refusal(409, "run " + runId + " is not lost; end it with 'cellfarm stop " + runId + "'");
        }
        rack.wakeScheduler();
        return answer(Outcome.ABANDONED, report(runId));
    }

    private Halts haltOne(Request request) {
        String channel = rack.live().containsKey(request.channel())
                ? request.channel()
                : RackRoutes.knownChannel(layout, request);
        return gather(Map.of(channel, halt(channel)), true);
    }

    private Halts haltAll() {
        Map<String, CompletableFuture<Reply>> replies = new TreeMap<>();
        rack.live().keySet().forEach(channel -> replies.put(channel, halt(channel)));
        Optional<List<RackReport.Channel>> listed = ifPrompt(layout::channels);
        listed.orElse(List.of()).forEach(channel -> replies.computeIfAbsent(channel.name(), this::halt));
        return gather(replies, listed.isPresent());
    }

    private CompletableFuture<Reply> halt(String channel) {
        return rack.send(channel, Command.Kind.ESTOP, 0);
    }

    private static Halts gather(Map<String, CompletableFuture<Reply>> replies, boolean rackListed) {
        List<String> halted = new ArrayList<>();
        List<Unconfirmed> unconfirmed = new ArrayList<>();
        replies.forEach((channel, future) -> {
            Reply reply = future.join();
            if (reply.accepted()) {
                halted.add(channel);
            } else {
                unconfirmed.add(new Unconfirmed(channel, reply.reason()));
            }
        });
        return new Halts(halted, unconfirmed, rackListed);
    }

    private Optional<String> channelRunning(long runId) {
        return rack.live().values().stream()
                .filter(RackControl.Live::connected)
                .map(RackControl.Live::status)
                .filter(status -> status.run() != null && status.run().id() == runId)
                .map(ChannelStatus::channel)
                .findFirst();
    }

    private Answer answer(Outcome outcome, String channel, long runId) {
        return new Answer(
                outcome, channel, ifPrompt(() -> Views.run(report(runId))).orElse(null));
    }

    private static Answer answer(Outcome outcome, RunReport run) {
        return new Answer(outcome, Objects.requireNonNullElse(run.channel(), ""), Views.run(run));
    }

    private <T> Optional<T> ifPrompt(Callable<T> lookup) {
        return lookups.call(lookup)
                .toCompletionStage()
                .toCompletableFuture()
                .handle((found, failure) -> Optional.ofNullable(found))
                .completeOnTimeout(Optional.empty(), DATABASE_PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    private RunReport report(long runId) {
        return reports.find(runId).orElseThrow(() -> Refusal.noRun(runId));
    }
}
