package cellfarm.orchestrator.api;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.live.Frame;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RackStreamTest {
    private final Reader reader = new Reader();
    private final AtomicBoolean hungUp = new AtomicBoolean();
    private final RackStream stream = new RackStream(reader, Runnable::run, () -> true, () -> hungUp.set(true));
    private Frame frame;

    @Test
    void aReaderThatFellBehindGetsTheWholeRackAsItIsNow() {
        tick(1);
        tick(2);
        reader.isFull = true;
        tick(3);
        reader.isFull = false;
        tick(3);

        assertThat(reader.events).hasSize(3);
        assertThat(reader.events.get(1)).startsWith("event: changes").contains("{\"name\":\"ch1\",\"queued_runs\":2}");
        assertThat(reader.events.get(2)).startsWith("event: rack").contains("\"cell\":\"A1\",\"queued_runs\":3");
    }

    @Test
    void aReaderThatTakesNothingIsSentNothingAndThenDropped() {
        reader.isFull = true;
        IntStream.range(0, RackStream.MOST_FRAMES_MISSED).forEach(this::tick);
        assertThat(hungUp).isFalse();

        tick(0);

        assertThat(hungUp).isTrue();
        assertThat(reader.events).isEmpty();
    }

    private void tick(int queued) {
        frame = new Frame(
                List.of(Json.MAPPER
                        .createObjectNode()
                        .put("name", "ch1")
                        .put("cell", "A1")
                        .put("queued_runs", queued)),
                false,
                frame);
        stream.accept(frame);
    }

    private static final class Reader implements WriteStream<Buffer> {
        final List<String> events = new ArrayList<>();
        boolean isFull;

        @Override
        public Future<Void> write(Buffer event) {
            events.add(event.toString());
            return Future.succeededFuture();
        }

        @Override
        public boolean writeQueueFull() {
            return isFull;
        }

        @Override
        public Future<Void> end() {
            return Future.succeededFuture();
        }

        @Override
        public WriteStream<Buffer> exceptionHandler(Handler<Throwable> handler) {
            return this;
        }

        @Override
        public WriteStream<Buffer> setWriteQueueMaxSize(int size) {
            return this;
        }

        @Override
        public WriteStream<Buffer> drainHandler(Handler<Void> handler) {
            return this;
        }
    }
}
