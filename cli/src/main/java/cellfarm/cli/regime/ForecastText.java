package cellfarm.cli.regime;

import cellfarm.cli.terminal.Durations;
import cellfarm.cli.terminal.Table;
import cellfarm.core.regime.Forecast;
import java.util.Locale;

/** A dry run's outcome, for people. */
final class ForecastText {
    private ForecastText() {}

    static String table(Forecast forecast, boolean onAmplifiers) {
        Table table = new Table("The regime is valid.", "");
        table.add("Duration", Durations.format(forecast.durationS()));
        table.add(
                "Steps",
                format("%,d", forecast.steps())
                        + (forecast.cycles() > 1 ? format(", in %,d cycles", forecast.cycles()) : ""));
        table.add("Charge", format("%,.3f Ah in, %,.3f Ah out", forecast.chargeAh(), forecast.dischargeAh()));
        table.add(
                "State of charge",
                "from " + percent(forecast.initialSoc()) + " to " + percent(forecast.finalSoc()) + "; lowest "
                        + percent(forecast.minSoc()) + ", highest " + percent(forecast.maxSoc()));
        table.add("Voltage", format("%.3f to %.3f V", forecast.minVoltageV(), forecast.maxVoltageV()));
        table.add("Peak current", format("%.3g A", forecast.peakCurrentA()));
        table.add("Peak temperature", format("%.1f °C, in air of 25 °C", forecast.peakTemperatureC()));
        if (onAmplifiers) {
            table.add("Amplifiers needed", Integer.toString(forecast.amplifiers()));
        }
        table.add(
                "Storage",
                format("about %,.1f MB, for %,d samples", forecast.storageBytes() / 1e6, forecast.samples()));
        return table.toString();
    }

    private static String percent(double share) {
        return Table.number(100 * share, 1) + " %";
    }

    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
