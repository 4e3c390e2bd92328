package cellfarm.orchestrator.api;

import cellfarm.orchestrator.live.Frame;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One reader of the rack's events. A slow one misses frames, and is then sent the whole rack. */
final class RackStream implements Consumer<Frame> {
    /** About a minute. */
    static final int MOST_FRAMES_MISSED = 180;

    private final WriteStream<Buffer> response;
    private final Executor connectionThread;
    private final BooleanSupplier isAllowed;
    private final Runnable hangUp;
    private boolean hasFrameBefore;
    private int missed;
    private boolean over;

    RackStream(WriteStream<Buffer> response, Executor connectionThread, BooleanSupplier isAllowed, Runnable hangUp) {
        this.response = response;
        this.connectionThread = connectionThread;
        this.isAllowed = isAllowed;
        this.hangUp = hangUp;
    }

    @Override
    public void accept(Frame frame) {
        // Written here, which keeps the work off the thread that a stop comes in on.
        frame.event(true);
        connectionThread.execute(() -> send(frame));
    }

    /** On the connection's thread. */
    void closed() {
        over = true;
    }

    private void send(Frame frame) {
        if (over) {
            return;
        }
        if (!isAllowed.getAsBoolean() || missed >= MOST_FRAMES_MISSED) {
            over = true;
            hangUp.run();
        } else if (response.writeQueueFull()) {
            missed++;
            hasFrameBefore = false;
        } else {
            response.write(frame.event(hasFrameBefore));
            missed = 0;
            hasFrameBefore = true;
        }
    }
}
