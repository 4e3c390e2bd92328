package cellfarm.agent.instrument;

import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Calibration;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A source of current and of samples. One thread uses it. An {@link IOException} means that its state is unknown until
 * it has been connected again.
 */
public interface Instrument extends AutoCloseable {
    Capabilities capabilities();

    Calibration calibration();

    /** The rate at which a program is really sampled, once any fast start is over. */
    double sampleRateHz(Program program);

    /** Opens the link and, before anything else, halts the output. */
    void connect() throws IOException;

    /** Sets the limits and loads the output. The previous program must have ended. */
    void load(Program program) throws IOException;

    void start() throws IOException;

    /** The started program's next event, or null when the timeout passes first. */
    @Nullable
    InstrumentEvent poll(long timeoutMicros) throws IOException;

    /** Sends the halt and returns at once. A started program still brings the samples under way, then its end. */
    void halt() throws IOException;

    /** Disconnects the cell, if the instrument has a relay that it keeps closed between programs. Nothing may be playing. */
    default void isolate() throws IOException {}

    default Traits traits() {
        return Traits.SELF_TIMED;
    }

    /** False when the last {@link #connect} found the output already off. True also when that is not known. */
    default boolean wasFoundOn() {
        return true;
    }

    /** Tells the connected unit from others, as far as its link can; otherwise empty. */
    String identity();

    /** After a failure, the share of the current that may still flow although {@link #halt} was tried. */
    default double unreachableShare() {
        return 1;
    }

    /** Closes the link without halting. */
    @Override
    void close();
}
