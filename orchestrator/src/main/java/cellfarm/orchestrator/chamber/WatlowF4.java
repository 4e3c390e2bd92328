package cellfarm.orchestrator.chamber;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The Watlow F4, and the F4T in its F4 data map. Only the set point is ever written. */
public final class WatlowF4 {
    private static final int TEMPERATURE = 100;
    private static final int INPUT_ERROR = 101;
    private static final int SET_POINT = 300;
    private static final int DECIMALS = 606;
    private static final int UNIT = 901;
    private static final int MOST_DECIMALS = 3;

    /**
     * What the controller shows.
     *
     * @param resolutionK one count of its registers
     * @param inputError not 0 when its sensor has failed, and the temperature means nothing
     */
    public record Display(double temperatureC, double setPointC, double resolutionK, int inputError) {}

    private record Scale(double countsPerDegree, boolean celsius) {
        double toCelsius(int counts) {
            double degrees = counts / countsPerDegree;
            return celsius ? degrees : (degrees - 32) / 1.8;
        }

        long toCounts(double temperatureC) {
            return Math.round(countsPerDegree * (celsius ? temperatureC : 1.8 * temperatureC + 32));
        }
    }

    private WatlowF4() {}

    /**
     * Connects, writes the set point if one is given, reads, and hangs up, so that the line is free for the next
     * controller or orchestrator. The scale is read every time, because the front panel can change it.
     */
    public static Display visit(ModbusAddress address, @Nullable Double setPointC) throws IOException {
        try (ModbusLine line = ModbusLine.open(address)) {
            Scale scale = scale(line);
            if (setPointC != null) {
                long counts = scale.toCounts(setPointC);
                if (counts != (short) counts) {
                    throw new IOException("its controller shows too many decimals to hold the set point");
                }
                line.write(SET_POINT, (short) counts);
            }
            return new Display(
                    scale.toCelsius(line.read(TEMPERATURE)),
                    scale.toCelsius(line.read(SET_POINT)),
                    scale.toCelsius(1) - scale.toCelsius(0),
                    line.read(INPUT_ERROR));
        }
    }

    private static Scale scale(ModbusLine line) throws IOException {
        int decimals = line.read(DECIMALS);
        int unit = line.read(UNIT);
        if (decimals < 0 || decimals > MOST_DECIMALS || (unit != 0 && unit != 1)) {
            throw new IOException(
                    "what answers at its address is no Watlow F4; an F4T must be set to the F4's data map");
        }
        return new Scale(Math.pow(10, decimals), unit == 1);
    }
}
