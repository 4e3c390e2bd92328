package cellfarm.schema.chamber;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A temperature chamber as last known.
 *
 * @param turn new with each set point and each cleared fault
 * @param arrivedAt when the air reached this turn's set point
 * @param requestedC the set points that people have asked for next, in order
 */
public record Chamber(
        String name,
        Setup setup,
        List<String> channels,
        @Nullable Double setPointC,
        long turn,
        @Nullable Instant arrivedAt,
        @Nullable Double temperatureC,
        @Nullable Instant readAt,
        @Nullable String fault,
        Watch watch,
        List<Double> requestedC) {
    /** Who sets it. */
    public enum Kind {
        WATLOW_F4,
        MANUAL
    }

    /**
     * What an admin says of a chamber.
     *
     * @param address of the controller; empty for a manual chamber
     * @param toleranceK how near the set point the air and a cell's sensor must come
     * @param soakS how long a cell's sensor must be steady
     */
    public record Setup(Kind kind, String address, double minC, double maxC, double toleranceK, double soakS) {
        private static final double TOLERANCE_K = 2;
        private static final double SOAK_S = 900;

        public static Setup watlow(String address, double minC, double maxC) {
            return new Setup(Kind.WATLOW_F4, address, minC, maxC, TOLERANCE_K, SOAK_S);
        }

        public static Setup manual(double minC, double maxC) {
            return new Setup(Kind.MANUAL, "", minC, maxC, TOLERANCE_K, SOAK_S);
        }

        public Setup withSoakS(double otherS) {
            return new Setup(kind, address, minC, maxC, toleranceK, otherS);
        }

        public Setup withToleranceK(double otherK) {
            return new Setup(kind, address, minC, maxC, otherK, soakS);
        }
    }

    /**
     * What is remembered between a turn's readings.
     *
     * @param delivered whether the controller has taken the set point
     * @param failure why the latest readings, {@code failures} in a row, are no use
     * @param troubleSince since when readings have failed, or the air has strayed
     * @param nearestK the nearest that the air has come to the set point, at {@code nearestAt}
     */
    public record Watch(
            boolean delivered,
            @Nullable String failure,
            int failures,
            @Nullable Instant troubleSince,
            double nearestK,
            @Nullable Instant nearestAt) {}

    public boolean isManual() {
        return setup.kind() == Kind.MANUAL;
    }

    /** Names a notice that is raised at most once in a turn. */
    public String occasion(String what) {
        return "chamber/" + name + "/" + turn + "/" + what;
    }
}
