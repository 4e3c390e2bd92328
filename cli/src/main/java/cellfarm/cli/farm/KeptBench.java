package cellfarm.cli.farm;

import cellfarm.agent.journal.Journal;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunRecord;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCell;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Keeps a simulated bench's state inside its agent's checkpoints, so that after a kill the two still agree. */
public record KeptBench(Journal journal, SimulatedBench bench) implements Journal {
    private static final String FIELD = "simulated";

    record Saved(Instant now, SimulatedCell.State cell) {}

    /** Puts the bench back as the journal last knew it. No simulated time has passed since. */
    public static Journal restoring(Journal journal, SimulatedBench bench) {
        journal.recoveredCheckpoint()
                .map(json -> Json.read(json, JsonNode.class).get(FIELD))
                .map(json -> Json.read(json.toString(), Saved.class))
                .ifPresent(saved -> {
                    bench.cell().restore(saved.cell());
                    bench.setNow(saved.now());
                });
        return new KeptBench(journal, bench);
    }

    @Override
    public void commit(List<RunRecord> records, byte[] checkpoint) {
        String saved = Json.toText(new Saved(bench.clock().now(), bench.cell().snapshot()));
        String fields = new String(checkpoint, 1, checkpoint.length - 1, StandardCharsets.UTF_8);
        journal.commit(records, ("{\"" + FIELD + "\":" + saved + "," + fields).getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public Optional<byte[]> recoveredCheckpoint() {
        return journal.recoveredCheckpoint();
    }

    @Override
    public void awaitDurable() throws IOException {
        journal.awaitDurable();
    }

    @Override
    public void keepAssignment(byte[] assignment) throws IOException {
        journal.keepAssignment(assignment);
    }

    @Override
    public byte[] keptAssignment() throws IOException {
        return journal.keptAssignment();
    }

    @Override
    public Optional<String> trouble() {
        return journal.trouble();
    }
}
