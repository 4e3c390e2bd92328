package cellfarm.orchestrator.api;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * A request's body, for one thread at a time that may block. The client is held back until the reader wants more. A body
 * that is cut short throws, and never just ends.
 */
final class ArrivingBody extends InputStream {
    private static final int PIECES_AHEAD = 32;

    /** The server closes a silent connection before this. It ends the wait for one that closed unnoticed. */
    private static final long PATIENCE_S = 2L * HttpApi.IDLE_TIMEOUT_S;

    private final HttpServerRequest request;
    private final Context context;
    private final Promise<Void> ended = Promise.promise();

    /** An empty one says that no more will come. */
    private final BlockingQueue<Buffer> pieces = new LinkedBlockingQueue<>();

    private volatile boolean isClosed;
    private Buffer piece = Buffer.buffer();
    private int position;
    private long unreadBytes;
    private int piecesTaken;

    /** On the request's event loop. */
    ArrivingBody(RoutingContext exchange, long bytes) {
        request = exchange.request();
        context = exchange.vertx().getOrCreateContext();
        unreadBytes = bytes;
        ended.future().onComplete(outcome -> pieces.add(Buffer.buffer()));
        if (request.isEnded()) {
            ended.complete();
        } else {
            request.pause()
                    .handler(this::offer)
                    .exceptionHandler(ended::tryFail)
                    .endHandler(ended::tryComplete)
                    .fetch(PIECES_AHEAD);
        }
    }

    /** Succeeds when the client has sent it all, whether or not that was read. */
    Future<Void> ended() {
        return ended.future();
    }

    private void offer(Buffer arrived) {
        if (isClosed || arrived.length() == 0) {
            request.fetch(1);
        } else {
            pieces.add(arrived);
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (unreadBytes == 0) {
            return -1;
        }
        if (position == piece.length()) {
            takePiece();
        }
        int count = Math.min(length, piece.length() - position);
        piece.getBytes(position, position + count, into, offset);
        position += count;
        unreadBytes -= count;
        return count;
    }

    private void takePiece() throws IOException {
        Buffer next;
        try {
            next = isClosed ? null : pieces.poll(PATIENCE_S, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the upload was stopped");
        }
        if (next == null || next.length() == 0) {
            close();
            throw new IOException("the upload was cut short");
        }
        piece = next;
        position = 0;
        if (++piecesTaken % (PIECES_AHEAD / 2) == 0) {
            context.runOnContext(now -> request.fetch(PIECES_AHEAD / 2));
        }
    }

    /** Drops what is still to come, since a client reads no answer before it has sent all. Any thread may call. */
    @Override
    public void close() {
        isClosed = true;
        pieces.add(Buffer.buffer());
        context.runOnContext(now -> request.resume());
    }
}
