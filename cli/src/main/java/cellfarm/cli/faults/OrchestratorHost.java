package cellfarm.cli.faults;

import cellfarm.core.message.Command;
import cellfarm.orchestrator.rack.Node;
import cellfarm.schema.ingest.RecordSink;
import cellfarm.schema.queue.Assignments;
import cellfarm.schema.queue.Mailbox;
import cellfarm.schema.queue.Seats;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A computer that runs one orchestrator after another. Any call to the database may fail, crash it or freeze it. */
final class OrchestratorHost {
    static final String DATABASE = "database";
    static final UUID FARM = new UUID(0, 1);

    final String name;
    private final World world;
    private final MemoryTables tables;
    private final List<OrchestratorHost> all;
    private final boolean acknowledgesEarly;
    private final Map<Node.Task, Long> dueMicros = new EnumMap<>(Node.Task.class);
    private final Queue<Consumer<Node>> inbox = new ArrayDeque<>();
    private List<RecordSink.Delivery> uncommitted = List.of();
    private @Nullable Node node;
    private boolean isBusy;

    OrchestratorHost(
            String name, World world, MemoryTables tables, List<OrchestratorHost> all, boolean acknowledgesEarly) {
        this.name = name;
        this.world = world;
        this.tables = tables;
        this.all = all;
        this.acknowledgesEarly = acknowledgesEarly;
        start();
        world.everyTick(this::work);
    }

    /** The process now running, which a connection or a command is tied to. */
    Optional<Node> process() {
        return Optional.ofNullable(node);
    }

    /** A frozen process gets to it when it thaws. */
    void deliver(Node process, Runnable message) {
        inbox.add(present -> {
            if (present.equals(process)) {
                message.run();
            }
        });
    }

    /** Only while it is awake, so that the command's life counts from now. */
    boolean command(String channel, Command.Kind kind, long runId) {
        if (node == null || isBusy) {
            return false;
        }
        node.command(channel, kind, runId, reply -> {});
        return true;
    }

    private void start() {
        RecordSink sink = deliveries -> {
            uncommitted = acknowledgesEarly ? deliveries : List.of();
            return call(() -> tables.store(deliveries, !acknowledgesEarly));
        };
        node = new Node(
                world.newId(),
                new Node.Tables(FARM, remote(Seats.class), remote(Assignments.class), sink, remote(Mailbox.class)),
                world.newClock(),
                this::broadcast,
                task -> dueMicros.put(task, 0L));
    }

    private void broadcast(String text) {
        all.stream()
                .filter(other -> !other.equals(this))
                .forEach(other -> world.send(name, other.name, () -> other.inbox.add(process -> process.heard(text))));
    }

    private void work() {
        Node process = node;
        if (process == null || isBusy) {
            return;
        }
        isBusy = true;
        try {
            while (!inbox.isEmpty()) {
                inbox.remove().accept(process);
            }
            for (Node.Task task : Node.Task.values()) {
                if (dueMicros.getOrDefault(task, 0L) <= world.nowMicros()) {
                    step(process, task);
                }
            }
        } catch (World.Crash crash) {
            world.fault("orchestrator crash", name);
            node = null;
            uncommitted = List.of();
            world.after(world.upToSeconds(15), () -> {
                inbox.clear();
                start();
            });
        }
        isBusy = false;
    }

    private void step(Node process, Node.Task task) {
        dueMicros.put(task, world.nowMicros() + task.interval().toNanos() / 1000);
        try {
            if (process.step(task)) {
                dueMicros.put(task, 0L);
            }
            List<RecordSink.Delivery> late = uncommitted;
            uncommitted = List.of();
            if (!late.isEmpty()) {
                call(() -> tables.store(late, true));
            }
        } catch (DatabaseAway e) {
            uncommitted = List.of();
        }
    }

    private <T> T remote(Class<T> table) {
        return table.cast(Proxy.newProxyInstance(
                table.getClassLoader(),
                new Class<?>[] {table},
                (proxy, method, arguments) -> call(() -> {
                            try {
                                return Optional.ofNullable(method.invoke(tables, arguments));
                            } catch (ReflectiveOperationException e) {
                                throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
                            }
                        })
                        .orElse(null)));
    }

    /** A mishap after the call leaves it committed, with the caller none the wiser. */
    private <T> T call(Supplier<T> transaction) {
        risk();
        T result = transaction.get();
        risk();
        return result;
    }

    private void risk() {
        if (world.strikes(0.0004)) {
            throw new World.Crash();
        }
        if (world.strikes(0.0004)) {
            world.fault("orchestrator freeze", name);
            world.runFor(world.upToSeconds(20));
        }
        if (!world.reaches(name, DATABASE) || world.strikes(0.003)) {
            throw new DatabaseAway();
        }
    }

    private static final class DatabaseAway extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }
}
