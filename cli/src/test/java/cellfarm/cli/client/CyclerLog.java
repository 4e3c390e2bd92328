package cellfarm.cli.client;

import cellfarm.core.cell.OcvCurve;
import cellfarm.schema.TestRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;

/** What another cycler would log of a 20 Ah cell whose every figure is known: a resistor, two RC pairs and a voltage curve. */
final class CyclerLog {
    static final double SERIES_OHM = 0.002;
    static final double FAST_OHM = 0.001;
    static final double FAST_S = 2;
    static final double SLOW_OHM = 0.0015;
    static final double SLOW_S = 60;

    private final OcvCurve ocv = TestRun.CELL_TYPE.ocv();
    private final StringBuilder text = new StringBuilder(
            "Date Time,Test Time (s),Step Time (s),Cycle Index,Step Index,Current (A),Voltage (V),Temperature (C)\n");
    private final Instant start;
    double capacityAh = 20;
    private double soc = 0.5;
    private double fastV;
    private double slowV;
    private double timeS;
    private int cycle = 1;
    private int step;
    private int loggedStep;
    private double stepStartS;

    CyclerLog(String start) {
        this.start = Instant.parse(start);
    }

    /** CC-CV as one step, as many cyclers log it. */
    CyclerLog cycle(double dischargeA) {
        step++;
        double currentA = 10;
        while (currentA > 0.9) {
            currentA = Math.min(
                    10, (4.15 - ocv.voltageAtV(soc) - 2 * Math.max(0, soc - 1)) / (SERIES_OHM + FAST_OHM + SLOW_OHM));
            advance(currentA, currentA < 10 ? 10 : 30, currentA < 10 ? 4.15 : Double.NaN);
        }
        hold(0, 600, 60);
        step++;
        while (voltageV(-dischargeA) > 3.0) {
            advance(-dischargeA, soc > 0.05 ? 20 : 1, Double.NaN);
        }
        hold(0, 600, 60);
        cycle++;
        return this;
    }

    CyclerLog hold(double currentA, double durationS, double periodS) {
        step++;
        for (long row = 0; row < Math.round(durationS / periodS); row++) {
            advance(currentA, periodS, Double.NaN);
        }
        return this;
    }

    CyclerLog leak(double leakA, int hours) {
        step++;
        for (int row = 0; row < 6 * hours; row++) {
            soc -= leakA / 6 / capacityAh;
            advance(0, 600, Double.NaN);
        }
        return this;
    }

    Path save(Path file) throws IOException {
        return Files.writeString(file, text);
    }

    private void advance(double currentA, double periodS, double heldV) {
        stepStartS = step == loggedStep ? stepStartS : timeS;
        loggedStep = step;
        timeS += periodS;
        soc += currentA * periodS / 3600 / capacityAh;
        fastV += (currentA * FAST_OHM - fastV) * -Math.expm1(-periodS / FAST_S);
        slowV += (currentA * SLOW_OHM - slowV) * -Math.expm1(-periodS / SLOW_S);
        text.append(String.format(
                Locale.ROOT,
                "%s,%.2f,%.2f,%d,%d,%.5f,%.6f,25.0%n",
                start.plusSeconds((long) timeS),
                timeS,
                timeS - stepStartS,
                cycle,
                step,
                currentA,
                Double.isNaN(heldV) ? voltageV(currentA) : heldV));
    }

    private double voltageV(double currentA) {
        return ocv.voltageAtV(soc) + 50 * Math.min(0, soc) + currentA * SERIES_OHM + fastV + slowV;
    }
}
