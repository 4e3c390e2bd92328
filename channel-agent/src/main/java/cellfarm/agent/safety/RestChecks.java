package cellfarm.agent.safety;

import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.sample.Certificate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a probe at zero current must show before a start and after a halt. */
public final class RestChecks {
    private static final double NO_CELL_V = 0.1;

    private RestChecks() {}

    /** Why a run must not start on what the probe found, or null. */
    public static @Nullable String beforeStart(Probe probe, CellType type, Limits limits) {
        Reading reading = probe.mean().orElse(null);
        if (reading == null) {
            return "the cell could not be measured, so it may be missing or reversed: " + probe.fault();
        }
        String voltage = Words.volts(reading.voltageV());
        if (Math.abs(reading.voltageV()) < NO_CELL_V) {
            return "no cell: the channel reads " + voltage + "; check the sense leads";
        }
        if (reading.voltageV() < 0) {
            return "the cell is reversed: the channel reads " + voltage;
        }
        if (reading.voltageV() < type.limits().minVoltageV()
                || reading.voltageV() > type.limits().maxVoltageV()) {
            return voltage + " does not fit the cell type " + type.name() + " ("
                    + Words.volts(type.limits().minVoltageV()) + " to "
                    + Words.volts(type.limits().maxVoltageV()) + ")";
        }
        String flowing = afterHalt(probe);
        flowing = flowing != null ? flowing : SensorWatch.lost(probe.samples().get(0), probe.calibration());
        return flowing != null
                ? flowing
                : probe.fault() != null ? probe.fault() : new LimitWatch(limits).check(reading, 0);
    }

    /** Why the output cannot be taken to be off, or null. */
    public static @Nullable String afterHalt(Probe probe) {
        Reading reading = probe.mean().orElse(null);
        if (reading == null) {
            return "the current could not be measured: "
                    + Objects.requireNonNullElse(probe.fault(), "no reading was usable");
        }
        return Math.abs(reading.currentA()) > LimitWatch.NO_CURRENT_A
                ? Words.amperes(reading.currentA()) + " flows with the output off"
                : null;
    }

    /** Why a calibration does not belong to the unit that is connected, or null. A group's identities are joined by "+". */
    public static @Nullable String ofCertificates(List<Certificate> certificates, String identity) {
        String[] serialNumbers = identity.split("\\+", -1);
        for (Certificate certificate : certificates) {
            String found = certificate.unit() <= serialNumbers.length ? serialNumbers[certificate.unit() - 1] : "";
            if (!found.isEmpty()
                    && !certificate.serialNumber().isEmpty()
                    && !found.equals(certificate.serialNumber())) {
                return "calibration " + certificate.version() + " was made on the unit '" + certificate.serialNumber()
                        + "', and '" + found + "' is connected; put that one back, or calibrate this one";
            }
        }
        return null;
    }
}
