package cellfarm.cli.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import cellfarm.core.link.ByteLink;
import cellfarm.schema.thread.Daemons;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAccumulator;

/**
 * The instrument's side of {@link HaltProbe}. It has a process of its own because a real instrument goes on sending while
 * the agent's JVM collects garbage. It prints its two ports, and then answers each line of input with one of its own.
 */
final class OffendingUnit {
    /** Answered with the times at which a voltage past the limit was sent, and at which the halt was read. */
    static final String OFFEND = "offend";

    /** Answered with the time that a data line took to come back. */
    static final String ECHO = "echo";

    private static final byte[] OFFENDING_COUNTS = "06740845".getBytes(US_ASCII);
    private static final byte[] DATA_LINE = ("D" + "0".repeat(36) + "\n").getBytes(US_ASCII);

    /** Longer than a collection, so that a trial may begin in one although it was ordered outside. */
    private static final long DELAY_MILLIS = 40;

    private static final long PATIENCE_MICROS = 30_000_000;

    private final PrintStream answers = new PrintStream(System.out, true, UTF_8);
    private volatile boolean armed;

    private OffendingUnit() {}

    /** Takes a folder for the ports. Ends with its input. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        try (Wires wires = new Wires(Path.of(arguments[0]))) {
            new OffendingUnit().serve(wires.next(), wires.next());
        }
    }

    private void serve(Wires.Wire toAgent, Wires.Wire toEcho) throws IOException, InterruptedException {
        answers.println(toEcho.hostPort());
        ByteLink echoed = toEcho.unit().open();
        Daemons.thread("unit", () -> play(toAgent)).start();
        answers.println(toAgent.hostPort());
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String order = orders.readLine(); order != null; order = orders.readLine()) {
            Thread.sleep(DELAY_MILLIS);
            if (order.equals(OFFEND)) {
                armed = true;
            } else {
                answers.println(echoNanos(echoed));
            }
        }
    }

    private static long echoNanos(ByteLink echoed) throws IOException {
        byte[] answer = new byte[DATA_LINE.length];
        long startNanos = System.nanoTime();
        echoed.write(DATA_LINE);
        for (int count = 0; count < answer.length; ) {
            int part = echoed.read(answer, PATIENCE_MICROS);
            if (part == 0) {
                throw new IOException("no echo came");
            }
            count += part;
        }
        return System.nanoTime() - startNanos;
    }

    private void play(Wires.Wire toAgent) {
        try (ByteLink wire = toAgent.unit().open();
                ByteLink unit = new PacedLink(
                        SimulatedRack.bench(ScratchFarm.TYPE, 0, 1, Instant.now(), Double.POSITIVE_INFINITY),
                        1000,
                        new LongAccumulator(Math::max, 0))) {
            relay(wire, unit);
        } catch (IOException e) {
            // The probe reports the end of the answers.
            answers.close();
        }
    }

    private void relay(ByteLink wire, ByteLink unit) throws IOException {
        byte[] bytes = new byte[4096];
        boolean awaitsHalt = false;
        long offendedNanos = 0;
        while (true) {
            int count = wire.read(bytes, 2000);
            if (awaitsHalt && count > 0 && bytes[0] == 'H') {
                long haltedNanos = System.nanoTime();
                answers.println(offendedNanos + " " + haltedNanos);
                awaitsHalt = false;
            }
            unit.write(Arrays.copyOf(bytes, count));
            count = unit.read(bytes, 0);
            if (armed && count >= DATA_LINE.length && bytes[0] == 'D') {
                armed = false;
                System.arraycopy(OFFENDING_COUNTS, 0, bytes, 1, OFFENDING_COUNTS.length);
                awaitsHalt = true;
                offendedNanos = System.nanoTime();
            }
            if (count > 0) {
                wire.write(Arrays.copyOf(bytes, count));
            }
        }
    }
}
