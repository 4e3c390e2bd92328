package cellfarm.analysis.record;

import cellfarm.analysis.impedance.SampleSource;

/**
 * Keeps a source's samples in a temporary file, 24 bytes each, so that they are parsed or decoded once however many
 * passes follow. Where there is no room for that, every pass reads the source.
 */
public final class Spool implements SampleSource, AutoCloseable {
    private static final int SAMPLE_BYTES = 3 * Double.BYTES;

    private final SampleSource source;
    private final Runnable checkIn;
    private final ScratchFile file = new ScratchFile();
    private boolean tried;

    public Spool(SampleSource source) {
        this(source, () -> {});
    }

    /** A pass over the kept samples calls {@code checkIn} often; it may throw to end the pass. */
    public Spool(SampleSource source, Runnable checkIn) {
        this.source = source;
        this.checkIn = checkIn;
    }

    @Override
    public void forEach(Sink sink) {
        if (!tried) {
            tried = true;
            fill();
        }
        if (!file.isWhole()) {
            source.forEach(sink);
            return;
        }
        file.forEachPage(page -> {
            checkIn.run();
            for (int at = page.position(); at < page.limit(); at += SAMPLE_BYTES) {
                sink.accept(
                        page.getDouble(at), page.getDouble(at + Double.BYTES), page.getDouble(at + 2 * Double.BYTES));
            }
        });
    }

    private void fill() {
        try {
            source.forEach((timeS, voltageV, currentA) -> file.roomFor(SAMPLE_BYTES)
                    .putDouble(timeS)
                    .putDouble(voltageV)
                    .putDouble(currentA));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
