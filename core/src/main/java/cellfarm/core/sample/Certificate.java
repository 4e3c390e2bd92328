package cellfarm.core.sample;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * One unit's calibration against a reference meter. True value = reading × gain + offset.
 *
 * @param unit from 1, within its channel
 * @param version counts that unit's calibrations from 1
 * @param serialNumber empty when the unit's link has none
 * @param reference names the meter
 */
public record Certificate(
        String channel,
        int unit,
        int version,
        String driver,
        String serialNumber,
        Instant calibratedAt,
        Instant dueAt,
        String reference,
        double voltageGain,
        double voltageOffsetV,
        double currentGain,
        double currentOffsetA,
        List<Point> points) {
    public static final Duration SOON = Duration.ofDays(30);

    /** How a calibration stands, from best to worst. */
    public enum State {
        VALID,
        DUE_SOON,
        OVERDUE,
        NEVER
    }

    /** What a point compares. */
    public enum Quantity {
        VOLTAGE_V,
        CURRENT_A
    }

    /** The unit's uncorrected reading beside the meter's. */
    public record Point(Quantity quantity, double reading, double reference) {}

    public Certificate {
        points = List.copyOf(Objects.requireNonNullElse(points, List.of()));
    }

    public State stateAt(Instant now) {
        return now.isAfter(dueAt) ? State.OVERDUE : now.plus(SOON).isAfter(dueAt) ? State.DUE_SOON : State.VALID;
    }

    /** What people should be told now, if anything. */
    public Optional<String> reminder(Instant now) {
        State state = stateAt(now);
        return state == State.VALID
                ? Optional.empty()
                : Optional.of("calibration " + version + " of " + channel + (unit > 1 ? ", unit " + unit + "," : "")
                        + (state == State.OVERDUE ? " was" : " is") + " due on "
                        + LocalDate.ofInstant(dueAt, ZoneOffset.UTC));
    }

    /** The scales of a unit as designed, corrected. The temperature's is kept. */
    public Calibration appliedTo(Calibration nominal) {
        return new Calibration(
                new Scale(nominal.voltage().perCount() * voltageGain, voltageOffsetV),
                new Scale(nominal.current().perCount() * currentGain, currentOffsetA),
                nominal.temperature(),
                nominal.fittedSensors());
    }
}
