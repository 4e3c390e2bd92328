package cellfarm.schema.ingest;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.run.RunRecord;
import java.util.List;

/** Where records become durable. */
public interface RecordSink {
    /** Records from one channel, in journal order. */
    record Delivery(String channel, List<RunRecord> records) {}

    /**
     * What became of a delivery.
     *
     * @param acknowledgements one for each of its runs that is on the channel, with all that is stored of that run
     * @param refusals why records were turned away for good
     */
    record Receipt(List<Acknowledgement> acknowledgements, List<String> refusals) {}

    /** Returns a receipt for each delivery once all is committed. If it throws, nothing may be acknowledged. */
    List<Receipt> storeAll(List<Delivery> deliveries);
}
