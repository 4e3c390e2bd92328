package cellfarm.cli.terminal;

import java.util.Locale;

/** Lengths of time for people. */
public final class Durations {
    private Durations() {}

    /** The two largest units, such as {@code 5 h 34 min}. */
    public static String format(double durationS) {
        long seconds = Math.round(durationS);
        long minutes = Math.round(durationS / 60);
        long hours = Math.round(durationS / 3600);
        if (seconds < 60) {
            return String.format(Locale.ROOT, "%.3g s", durationS);
        }
        if (seconds < 3600) {
            return seconds / 60 + " min " + seconds % 60 + " s";
        }
        return hours < 48 ? minutes / 60 + " h " + minutes % 60 + " min" : hours / 24 + " days " + hours % 24 + " h";
    }
}
