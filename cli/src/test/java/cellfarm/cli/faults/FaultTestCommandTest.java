package cellfarm.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.core.message.Json;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In processes of their own, where the parts' warnings can be switched off. */
class FaultTestCommandTest {
    @TempDir
    Path folder;

    private JsonNode simulate(int status, Object... flags) throws IOException {
        try (Spawned process = Spawned.start(
                folder,
                Map.of(),
                Stream.concat(Stream.of("fault-test", "--json"), Stream.of(flags))
                        .toArray())) {
            Cli ended = process.awaitExit();
            assertThat(ended.status()).as(ended.out() + ended.err()).isEqualTo(status);
            return Json.read(ended.out(), JsonNode.class);
        }
    }

    @Test
    void everyPromiseIsKeptUnderEveryKindOfFault() throws IOException {
        Needs.time();
        JsonNode result = simulate(0, "--seeds", 200);

        assertThat(result.path("records").asLong()).isGreaterThan(10_000);
        assertThat(result.path("faults").fieldNames())
                .toIterable()
                .contains(
                        "lost message",
                        "repeated message",
                        "delayed message",
                        "partition",
                        "orchestrator crash",
                        "orchestrator freeze",
                        "agent kill",
                        "power cut with torn writes",
                        "full disk",
                        "clock jump");
    }

    @Test
    void anAcknowledgementBeforeTheCommitIsCaughtAndItsSeedReplays() throws IOException {
        Needs.time();
        JsonNode failure = simulate(1, "--seeds", 60, "--acknowledge-early").at("/failures/0");
        assertThat(failure.at("/broken/0").asText()).contains("journalled", "the database has");

        JsonNode replay = simulate(1, "--seeds", 1, "--first", failure.path("seed"), "--acknowledge-early");
        assertThat(replay.at("/failures/0")).isEqualTo(failure);
        assertThat(simulate(1, "--seeds", 1, "--first", failure.path("seed"), "--acknowledge-early"))
                .isEqualTo(replay);
    }
}
