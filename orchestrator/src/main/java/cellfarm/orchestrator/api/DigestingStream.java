package cellfarm.orchestrator.api;

import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** Adds what is written to a digest, while the disk is what the writer waits for. */
record DigestingStream(WriteStream<Buffer> target, MessageDigest digest) implements WriteStream<Buffer> {
    @Override
    public Future<Void> write(Buffer data) {
        digest.update(data.getBytes());
        return target.write(data);
    }

    @Override
    public Future<Void> end() {
        return target.end();
    }

    @Override
    public boolean writeQueueFull() {
        return target.writeQueueFull();
    }

    @Override
    public WriteStream<Buffer> setWriteQueueMaxSize(int bytes) {
        target.setWriteQueueMaxSize(bytes);
        return this;
    }

    @Override
    public WriteStream<Buffer> drainHandler(@Nullable Handler<Void> handler) {
        target.drainHandler(handler);
        return this;
    }

    @Override
    public WriteStream<Buffer> exceptionHandler(@Nullable Handler<Throwable> handler) {
        target.exceptionHandler(handler);
        return this;
    }
}
