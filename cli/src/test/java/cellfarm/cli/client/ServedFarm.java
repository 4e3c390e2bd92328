package cellfarm.cli.client;

import cellfarm.cli.Cli;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import cellfarm.schema.queue.Channels;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The real API over a real database. The test speaks for the agents and the worker. Closing it fails if an answer
 * was not as the OpenAPI document describes.
 */
public final class ServedFarm implements RackControl, AutoCloseable {
    public static final int SAMPLES = 7200;
    public static final double SPIKE_V = 3.1;

    private static final int SAMPLES_A_CHUNK = 100;
    private static final int SPIKE_AT_S = 5000;

    public final Database database = TestDatabase.fresh();
    public final Vertx vertx = Vertx.vertx();
    public final HttpApi api = HttpApi.start(vertx, database, this, new FarmAnalyses(), "127.0.0.1", 0);
    public final URI url = URI.create("http://127.0.0.1:" + api.port());
    public final String token = new Tokens(database).create("admin", Role.ADMIN);
    public final FarmClient client = new FarmClient(url, token);
    public final Contract contract = new Contract();
    public final List<String> commands = new CopyOnWriteArrayList<>();

    private final Map<String, Live> live = new ConcurrentHashMap<>();
    private final HttpClient http = HttpClient.newHttpClient();

    public ServedFarm() {
        api.observe(contract);
    }

    /** The headers are names and values in turn. */
    public HttpResponse<String> request(String method, String path, String bearer, String body, String... headers)
            throws IOException, InterruptedException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(url.resolve(path)).method(method, HttpRequest.BodyPublishers.ofString(body));
        if (headers.length > 0) {
            request.headers(headers);
        }
        if (!bearer.isEmpty()) {
            request.header("Authorization", "Bearer " + bearer);
        }
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    /** The JSON of a successful answer to the admin. The path is under the API's root. */
    public JsonNode get(String path) {
        return client.connection.get(path);
    }

    public String tokenOf(Role role) {
        return new Tokens(database).create(Json.nameOf(role), role);
    }

    public void revoke(String secret) {
        Tokens tokens = new Tokens(database);
        tokens.revoke(tokens.identify(secret).orElseThrow().id());
    }

    /** The rows of a table, which a condition may follow. */
    public long count(String table) {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT count(*) FROM " + table)
                        .mapTo(Long.class)
                        .one());
    }

    /** Runs a client command as the admin. */
    public Cli run(Object... args) {
        return Cli.run(Stream.concat(Stream.of(args), Stream.of("--url", url, "--token", token))
                .toArray());
    }

    /** The database refuses every connection until the work is done. */
    public void withoutDatabase(org.junit.jupiter.api.function.Executable work) throws Throwable {
        String name = database.jdbi()
                .withHandle(sql -> sql.select("SELECT current_database()")
                        .mapTo(String.class)
                        .one());
        try (Database other = TestDatabase.fresh()) {
            other.jdbi().useHandle(sql -> {
                sql.execute("ALTER DATABASE " + name + " ALLOW_CONNECTIONS false");
                sql.execute("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = ?", name);
            });
            try {
                work.execute();
            } finally {
                other.jdbi().useHandle(sql -> sql.execute("ALTER DATABASE " + name + " ALLOW_CONNECTIONS true"));
            }
        }
    }

    public void addChannel(String name) {
        new Channels(database)
                .register(new Hello("bench", null, List.of(new Hello.Channel(name, TestRun.CAPABILITIES, null))));
    }

    public long startRun(String channel, String cell) {
        return TestRun.assigned(database, cell, channel)
                .started()
                .store(database)
                .id();
    }

    /** An hour's charge, a gap, and an hour's discharge with one spike, at 1 Hz; finished, and with results. */
    public long recordRun(String channel, String cell) {
        Calibration all = TestRun.CALIBRATION;
        Calibration calibration = new Calibration(all.voltage(), all.current(), all.temperature(), 0b10011);
        TestRun run = TestRun.assigned(database, cell, channel)
                .add(new RunEvent.Started(0, Instant.ofEpochMilli(1_700_000_000_250L), calibration));
        Totals totals = addStep(run, calibration, 1, Totals.ZERO);
        run.add(new RunEvent.Gap(3_599_750_000L, 3_599_250_000L, "garbled line", 0));
        totals = addStep(run, calibration, 2, totals);
        run.add(new RunEvent.StateChanged((SAMPLES - 1) * 1_000_000L, RunState.FINISHED, "", totals))
                .store(database);
        database.jdbi()
                .useHandle(sql -> sql.createScript("""
                INSERT INTO indicators SELECT RUN, *, 'test', 1, 1, 2 FROM (VALUES
                    ('capacity_ah', 1, 11, 1), ('capacity_ah', 2, 19.62, 0.02), ('energy_wh', 2, 71.834, 0.09),
                    ('soh_pct', 2, 98.1, 0.1), ('coulombic_efficiency', 2, 0.9987, 0.0004), ('soc_pct', 2, 50.3, 0.8)) v;
                INSERT INTO spectra VALUES (RUN, 2, 3.7, 25, 50, '{}', 'test', 1, 1, 2);
                INSERT INTO spectrum_points
                    SELECT RUN, 2, n, f, 0.001 + 0.002 / (1 + (f / 10) ^ 2), f * 3e-7 - 0.0002 * f / (1 + (f / 10) ^ 2), 2e-6, f > 500
                    FROM generate_series(0, 12) n, power(10, 3 - n / 3.0) f;
                """.replace("RUN", Long.toString(run.id())))
                        .execute());
        return run.id();
    }

    private static Totals addStep(TestRun run, Calibration calibration, int step, Totals before) {
        int firstS = (step - 1) * SAMPLES / 2;
        int lastS = firstS + SAMPLES / 2 - 1;
        double currentA = step == 1 ? 20 : -20;
        run.add(new RunEvent.StepStarted(
                firstS * 1_000_000L,
                step,
                1,
                step == 1 ? StepType.CC_CHARGE : StepType.CC_DISCHARGE,
                step,
                "step",
                "",
                before));
        Function<Integer, Totals> totalsAt = timeS -> before.after(currentA, 3.7, timeS - firstS);
        for (int startS = firstS; startS < lastS; startS += SAMPLES_A_CHUNK) {
            List<Sample> samples = IntStream.range(startS, startS + SAMPLES_A_CHUNK)
                    .mapToObj(timeS -> new Sample(
                            timeS * 1_000_000L,
                            timeS == SPIKE_AT_S
                                    ? (int) (SPIKE_V * 1e6)
                                    : 3_400_000 + 200 * Math.min(timeS, SAMPLES - timeS),
                            (int) currentA * 100_000,
                            new int[] {250, 260, 999, 999, 400}))
                    .toList();
            run.add(Chunk.of(
                    step, calibration, totalsAt.apply(startS), totalsAt.apply(startS + SAMPLES_A_CHUNK - 1), samples));
        }
        run.add(new RunEvent.StepEnded(lastS * 1_000_000L, step, "time", 3.7, currentA, totalsAt.apply(lastS)));
        return totalsAt.apply(lastS);
    }

    /** Run 0 is none. */
    public void hear(String channel, ChannelStatus.State state, String reason, long runId, Instant heardAt) {
        ChannelStatus.Run run = runId == 0
                ? null
                : new ChannelStatus.Run(runId, 7200, 2, 7, 1, "Discharge at 1C until 3.0 V", 0.42, Totals.ZERO);
        live.put(
                channel,
                new Live(
                        new ChannelStatus(channel, state, reason, 3.7123, run == null ? 0.0 : -20.0, 26.4, run),
                        heardAt,
                        true));
    }

    @Override
    public Map<String, Live> live() {
        return live;
    }

    @Override
    public Reply command(String channel, Command.Kind kind, long runId) {
        commands.add(channel + " " + kind + " " + runId);
        return live.containsKey(channel) ? new Reply(0, true, "") : new Reply(0, false, "its agent is not connected");
    }

    @Override
    public CompletableFuture<Reply> send(String channel, Command.Kind kind, long runId) {
        return CompletableFuture.completedFuture(command(channel, kind, runId));
    }

    @Override
    public void wakeScheduler() {}

    @Override
    public void close() {
        api.close();
        vertx.close().await();
        database.close();
        contract.verify();
    }
}
