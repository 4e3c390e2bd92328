package cellfarm.orchestrator.ingest;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.run.RecordBatch;
import cellfarm.schema.ingest.RecordSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores what channels send, many batches a commit, and acknowledges it afterwards. Any thread may {@link #offer}; one
 * thread calls {@link #step}.
 */
public final class Ingest {
    private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);
    private static final long CHANNEL_BACKLOG_BYTES = 16 << 20;
    private static final long TOTAL_BACKLOG_BYTES = 128 << 20;
    private static final long TRANSACTION_BYTES = 4 << 20;

    private final RecordSink sink;
    private final BiConsumer<String, Acknowledgement> acknowledge;
    private final Backlog backlog = new Backlog(CHANNEL_BACKLOG_BYTES, TOTAL_BACKLOG_BYTES);
    private final List<RecordSink.Delivery> inHand = new ArrayList<>();
    private final Map<String, String> lastComplaints = new HashMap<>();

    public Ingest(RecordSink sink, BiConsumer<String, Acknowledgement> acknowledge) {
        this.sink = sink;
        this.acknowledge = acknowledge;
    }

    /**
     * Never blocks. A batch that finds no room is dropped and stays in its agent's journal: withholding the
     * acknowledgement slows the agent, where pausing its socket would also hold up the reply to a stop.
     */
    public boolean offer(String channel, byte[] encodedBatch) {
        return backlog.offer(new Backlog.Batch(channel, encodedBatch));
    }

    /** Commits once, and returns false when nothing waited. If the sink throws, the next step tries the same again. */
    public boolean step() {
        if (inHand.isEmpty()) {
            List<Backlog.Batch> batches = backlog.take(TRANSACTION_BYTES);
            batches.forEach(this::decode);
            if (inHand.isEmpty()) {
                return !batches.isEmpty();
            }
        }
        List<RecordSink.Delivery> deliveries = List.copyOf(inHand);
        List<RecordSink.Receipt> receipts = sink.storeAll(deliveries);
        inHand.clear();
        for (int index = 0; index < deliveries.size(); index++) {
            String channel = deliveries.get(index).channel();
            RecordSink.Receipt receipt = receipts.get(index);
            receipt.acknowledgements().forEach(acknowledgement -> acknowledge.accept(channel, acknowledgement));
            receipt.refusals().stream().findFirst().ifPresent(refusal -> complain(channel, refusal));
        }
        return true;
    }

    private void decode(Backlog.Batch batch) {
        try {
            inHand.add(new RecordSink.Delivery(batch.channel(), RecordBatch.decode(batch.encoded())));
        } catch (IllegalArgumentException e) {
            complain(batch.channel(), String.valueOf(e.getMessage()));
        }
    }

    /** Once, although the agent sends the same records again and again. */
    private void complain(String channel, String complaint) {
        if (!complaint.equals(lastComplaints.put(channel, complaint))) {
            LOG.warn("Records from channel {} stay in its journal: {}", channel, complaint);
        }
    }
}
