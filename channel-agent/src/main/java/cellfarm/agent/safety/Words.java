package cellfarm.agent.safety;

import java.util.Locale;

/** Numbers for the reasons that people read. */
final class Words {
    private Words() {}

    static String volts(double voltageV) {
        return String.format(Locale.ROOT, "%.4f V", voltageV);
    }

    static String amperes(double currentA) {
        return String.format(Locale.ROOT, "%.3f A", currentA);
    }

    static String ampereHours(double chargeAh) {
        return String.format(Locale.ROOT, "%.3f Ah", chargeAh);
    }

    static String celsius(double temperatureC) {
        return String.format(Locale.ROOT, "%.1f °C", temperatureC);
    }
}
