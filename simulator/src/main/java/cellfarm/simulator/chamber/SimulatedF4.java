package cellfarm.simulator.chamber;

import cellfarm.core.link.Clock;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.function.DoubleConsumer;

/** A Watlow F4's registers, and the air that it controls. The air moves with the clock. Any thread may call. */
public final class SimulatedF4 {
    private static final double RAMP_K_PER_S = 2.0 / 60;
    private static final double ROOM_C = 23;
    private static final double LEAK_S = 1800;
    private static final double LOWEST_C = -70;
    private static final double HIGHEST_C = 175;
    private static final int READ_HOLDING = 3;
    private static final int READ_INPUT = 4;
    private static final int WRITE_ONE = 6;
    private static final int ILLEGAL_FUNCTION = 1;
    private static final int ILLEGAL_ADDRESS = 2;
    private static final int ILLEGAL_VALUE = 3;
    private static final int SET_POINT = 300;
    private static final int REQUEST_BYTES = 5;
    private static final int NO_REGISTER = Integer.MIN_VALUE;

    /** What can go wrong. */
    public enum Fault {
        NONE,
        /** It takes requests and answers none. */
        SILENT,
        /** Its sensor has failed, so it stops controlling. */
        INPUT_ERROR,
        /** Heater and compressor are dead, and the controller does not know. */
        NO_POWER
    }

    private final Clock clock;
    private Instant movedAt;
    private double airC;
    private double setPointC;
    private int decimals = 1;
    private boolean celsius = true;
    private Fault fault = Fault.NONE;
    private DoubleConsumer listener = temperatureC -> {};

    public SimulatedF4(Clock clock, double startC) {
        this.clock = clock;
        movedAt = clock.now();
        airC = startC;
        setPointC = startC;
    }

    public synchronized double temperatureC() {
        Instant now = clock.now();
        double elapsedS = Duration.between(movedAt, now).toMillis() / 1e3;
        if (elapsedS > 0) {
            double beforeC = airC;
            double reachK = RAMP_K_PER_S * elapsedS;
            airC = fault == Fault.INPUT_ERROR || fault == Fault.NO_POWER
                    ? ROOM_C + (airC - ROOM_C) * Math.exp(-elapsedS / LEAK_S)
                    : Math.max(airC - reachK, Math.min(airC + reachK, setPointC));
            movedAt = now;
            if (airC != beforeC) {
                listener.accept(airC);
            }
        }
        return airC;
    }

    public synchronized double setPointC() {
        return setPointC;
    }

    /** As at the front panel. */
    public synchronized void set(double temperatureC) {
        temperatureC();
        setPointC = temperatureC;
    }

    /** As at the front panel. */
    public synchronized void display(int decimalPlaces, boolean inCelsius) {
        decimals = decimalPlaces;
        celsius = inCelsius;
    }

    public synchronized void inject(Fault next) {
        temperatureC();
        fault = next;
    }

    /** Tells the listener the air's temperature now, and whenever a look finds that it has moved. It must not block. */
    public synchronized void onChange(DoubleConsumer next) {
        listener = listener.andThen(next);
        next.accept(temperatureC());
    }

    /** Answers a request without its framing: a function code and its data. Empty for no answer. */
    synchronized byte[] answer(byte[] request) {
        if (fault == Fault.SILENT || request.length == 0) {
            return new byte[0];
        }
        int function = request[0];
        if (function != READ_HOLDING && function != READ_INPUT && function != WRITE_ONE) {
            return refusal(function, ILLEGAL_FUNCTION);
        }
        if (request.length != REQUEST_BYTES) {
            return refusal(function, ILLEGAL_VALUE);
        }
        int register = ByteBuffer.wrap(request).getChar(1);
        short operand = ByteBuffer.wrap(request).getShort(3);
        if (function != WRITE_ONE) {
            return read(function, register, operand);
        }
        double degrees = operand / Math.pow(10, decimals);
        double wantedC = celsius ? degrees : (degrees - 32) * 5 / 9;
        if (register != SET_POINT || wantedC < LOWEST_C || wantedC > HIGHEST_C) {
            return refusal(function, register == SET_POINT ? ILLEGAL_VALUE : ILLEGAL_ADDRESS);
        }
        set(wantedC);
        return request;
    }

    private byte[] read(int function, int first, int count) {
        if (count < 1 || count > 32) {
            return refusal(function, ILLEGAL_VALUE);
        }
        ByteBuffer answer =
                ByteBuffer.allocate(2 + 2 * count).put((byte) function).put((byte) (2 * count));
        for (int register = first; register < first + count; register++) {
            int value = valueOf(register);
            if (value == NO_REGISTER) {
                return refusal(function, ILLEGAL_ADDRESS);
            }
            answer.putShort((short) value);
        }
        return answer.array();
    }

    private int valueOf(int register) {
        return switch (register) {
            case 100 -> fault == Fault.INPUT_ERROR ? Short.MAX_VALUE : counts(temperatureC());
            case 101 -> fault == Fault.INPUT_ERROR ? 1 : 0;
            case SET_POINT -> counts(setPointC);
            case 606 -> decimals;
            case 901 -> celsius ? 1 : 0;
            default -> NO_REGISTER;
        };
    }

    private int counts(double temperatureC) {
        return (int) Math.round((celsius ? temperatureC : temperatureC * 9 / 5 + 32) * Math.pow(10, decimals));
    }

    private static byte[] refusal(int function, int code) {
        return new byte[] {(byte) (function | 0x80), (byte) code};
    }
}
