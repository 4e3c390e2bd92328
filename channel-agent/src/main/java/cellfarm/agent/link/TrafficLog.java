package cellfarm.agent.link;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A copy of all that passes on a link, for bug reports: a line for each read and write, with its time. A full file
 * becomes the one older file. Another thread writes it, so a slow or full disk loses lines and never delays a halt.
 */
public final class TrafficLog {
    public static final long FILE_BYTES = 8 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(TrafficLog.class);
    private static final int WAITING_LINES = 4096;
    private static final long CLOSE_MILLIS = 500;
    /** No line holds more of a read or a write, which bounds what waits. */
    private static final int LINE_BYTES = 4096;

    private final Path file;
    private final long fileBytes;
    private final BlockingQueue<String> waiting = new ArrayBlockingQueue<>(WAITING_LINES);
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicBoolean flushDue = new AtomicBoolean();
    private final ExecutorService writer;
    private boolean warned;

    public TrafficLog(Path file) {
        this(file, FILE_BYTES);
    }

    TrafficLog(Path file, long fileBytes) {
        this.file = file;
        this.fileBytes = fileBytes;
        writer = new ThreadPoolExecutor(
                0,
                1,
                10,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                task -> WriteDeadline.daemon("log " + file.getFileName(), task));
    }

    public LinkOpener around(LinkOpener opener) {
        return () -> {
            try {
                ByteLink link = opener.open();
                note("# opened");
                return new Logged(link);
            } catch (IOException e) {
                throw noted(e);
            }
        };
    }

    private IOException noted(IOException failure) {
        note("# " + failure.getMessage());
        return failure;
    }

    private void note(String direction, byte[] bytes, int count) {
        for (int start = 0; start < count; start += LINE_BYTES) {
            StringBuilder text = new StringBuilder(direction);
            for (int index = start; index < Math.min(count, start + LINE_BYTES); index++) {
                byte next = bytes[index];
                switch (next) {
                    case '\r' -> text.append("\\r");
                    case '\n' -> text.append("\\n");
                    case '\\' -> text.append("\\\\");
                    default ->
                        text.append(
                                next >= ' ' && next <= '~'
                                        ? String.valueOf((char) next)
                                        : "\\x" + HexFormat.of().toHexDigits(next));
                }
            }
            note(text.toString());
        }
    }

    private void note(String text) {
        if (!waiting.offer(Clock.SYSTEM.now() + " " + text + "\n")) {
            dropped.incrementAndGet();
        }
        if (flushDue.compareAndSet(false, true)) {
            writer.execute(this::flush);
        }
    }

    private void flush() {
        flushDue.set(false);
        List<String> lines = new ArrayList<>();
        waiting.drainTo(lines);
        long lost = dropped.getAndSet(0);
        if (lost > 0) {
            lines.add(Clock.SYSTEM.now() + " # " + lost + " lines were not logged\n");
        }
        try {
            long room = fileBytes - (Files.exists(file) ? Files.size(file) : 0);
            StringBuilder text = new StringBuilder();
            for (String line : lines) {
                if (text.length() + line.length() > room) {
                    append(text);
                    Files.move(
                            file, file.resolveSibling(file.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
                    room = fileBytes;
                }
                text.append(line);
            }
            append(text);
        } catch (IOException e) {
            if (!warned) {
                LOG.warn("cannot write the traffic log {}: {}", file, e.toString());
            }
            warned = true;
        }
    }

    private void append(StringBuilder text) throws IOException {
        Files.write(
                file,
                text.toString().getBytes(StandardCharsets.US_ASCII),
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
        text.setLength(0);
    }

    private final class Logged implements ByteLink {
        private final ByteLink link;

        Logged(ByteLink link) {
            this.link = link;
        }

        @Override
        public int read(byte[] into, long timeoutMicros) throws IOException {
            try {
                int count = link.read(into, timeoutMicros);
                note("< ", into, count);
                return count;
            } catch (IOException e) {
                throw noted(e);
            }
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            note("> ", bytes, bytes.length);
            try {
                link.write(bytes);
            } catch (IOException e) {
                throw noted(e);
            }
        }

        @Override
        public String identity() {
            return link.identity();
        }

        @Override
        public void close() {
            link.close();
            note("# closed");
            try {
                // The process may be about to end.
                writer.submit(TrafficLog.this::flush).get(CLOSE_MILLIS, TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } catch (ExecutionException | TimeoutException e) {
                LOG.debug("The traffic log {} is behind", file, e);
            }
        }
    }
}
