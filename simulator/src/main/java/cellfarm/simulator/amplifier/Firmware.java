package cellfarm.simulator.amplifier;

import cellfarm.simulator.amplifier.Message.Configuration;
import cellfarm.simulator.amplifier.Message.Halt;
import cellfarm.simulator.amplifier.Message.Setup;
import cellfarm.simulator.amplifier.Message.Start;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The unit's conversation with the host: it waits, runs its list once, and waits again. */
final class Firmware {
    private static final int MOST_CONFIGURATIONS = 200;
    /** Longer than any message. The rest of such a line is not echoed. */
    private static final int LONGEST_LINE = 128;

    private final Consumer<byte[]> host;
    private final StringBuilder received = new StringBuilder();
    private final List<Configuration> list = new ArrayList<>();
    private List<Configuration> started = List.of();
    private @Nullable Setup setup;
    private @Nullable Playing playing;
    private @Nullable Halt pendingHalt;
    private boolean signalOn;
    private boolean measuring;

    Firmware(Consumer<byte[]> host) {
        this.host = host;
    }

    /** Null while the unit waits. */
    @Nullable
    Playing playing() {
        return playing;
    }

    /** Null while the output is off. */
    @Nullable
    Playing signal() {
        return signalOn ? playing : null;
    }

    void receive(byte[] bytes, long nowMicros) {
        for (byte next : bytes) {
            if (next == '\n') {
                int length = received.length();
                String line =
                        received.substring(0, length > 0 && received.charAt(length - 1) == '\r' ? length - 1 : length);
                received.setLength(0);
                say(line);
                obey(MessageTable.read(line), nowMicros);
            } else if (received.length() < LONGEST_LINE) {
                received.append((char) (next & 0xFF));
            }
        }
    }

    void sendData(byte[] line) {
        if (measuring) {
            host.accept(line);
        }
    }

    /** Does what is due after a step: the next configuration, or the next rung of the ladder. */
    void carryOn(Playing current, long nowMicros) {
        if (current.ends(nowMicros)) {
            playFrom(current.number() + 1, current.setup(), nowMicros);
        } else if (nowMicros == current.ladder().dueMicros() && current.ladder().scheduleNext()) {
            announceRate(current);
        }
    }

    void fail(String why) {
        say("E" + why);
        stop();
    }

    private void obey(Message message, long nowMicros) {
        if (message instanceof Halt halt) {
            if (playing != null && halt.atNumber() > playing.number()) {
                pendingHalt = halt;
            } else {
                halt(halt);
            }
        } else if (playing != null) {
            fail("CORRUPT DATA");
        } else if (message instanceof Setup newSetup) {
            setup = newSetup;
        } else if (message instanceof Configuration configuration) {
            if (list.size() < MOST_CONFIGURATIONS) {
                list.add(configuration);
            } else {
                fail("LIST FULL");
            }
        } else if (message instanceof Start start
                && setup != null
                && start.number() >= 1
                && start.number() <= list.size()) {
            started = List.copyOf(list);
            signalOn = true;
            measuring = true;
            playFrom(start.number(), setup, nowMicros);
        } else {
            fail("CORRUPT DATA");
        }
    }

    private void playFrom(int first, Setup limits, long nowMicros) {
        for (int number = first; number <= started.size(); number++) {
            if (pendingHalt != null && pendingHalt.atNumber() == number) {
                halt(pendingHalt);
                if (playing == null) {
                    return;
                }
            }
            Playing next = new Playing(started.get(number - 1), number, limits, nowMicros);
            playing = next;
            say("ICONFIG " + Integer.toString(10_000 + number).substring(1));
            announceRate(next);
            if (!next.ends(nowMicros)) {
                return;
            }
        }
        stop();
    }

    private void halt(Halt halt) {
        if (halt.delete()) {
            list.clear();
        }
        signalOn &= !halt.signal();
        measuring &= !halt.measurement();
        if ((halt.signal() && halt.measurement()) || (playing != null && !signalOn && !measuring)) {
            stop();
        }
    }

    private void stop() {
        playing = null;
        pendingHalt = null;
        say("IREADY");
    }

    private void announceRate(Playing current) {
        say("IRATE " + current.ladder().rateHz());
    }

    private void say(String line) {
        host.accept((line + "\n").getBytes(StandardCharsets.ISO_8859_1));
    }
}
