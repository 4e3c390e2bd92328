package cellfarm.cli.commissioning;

import cellfarm.agent.rack.CertificateFile;
import cellfarm.agent.rack.Rack;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Certificate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calibrations as people read them. */
final class CalibrationText {
    private CalibrationText() {}

    static String of(Certificate now, @Nullable Certificate before) {
        Table table = new Table("Version", ">Voltage gain", ">Offset / mV", ">Current gain", ">Offset / mA", "Due");
        Stream.concat(Stream.ofNullable(before), Stream.of(now))
                .forEach(each -> table.add(
                        Integer.toString(each.version()),
                        Table.number(each.voltageGain(), 6),
                        Table.number(1e3 * each.voltageOffsetV(), 3),
                        Table.number(each.currentGain(), 6),
                        Table.number(1e3 * each.currentOffsetA(), 3),
                        day(each.dueAt())));
        return table
                + String.format(
                        Locale.ROOT,
                        "%nThe three currents lie within %.3f mA of the line.",
                        1e3
                                * Line.through(now.points(), Certificate.Quantity.CURRENT_A)
                                        .worstResidual());
    }

    static void list(Rack rack, CertificateFile file, Console console) {
        Table table = new Table("Channel", "State", ">Version", "Calibrated", "Due", "Reference");
        for (EachUnit each : rack.channels().stream()
                .flatMap(channel -> EachUnit.of(channel).stream())
                .toList()) {
            Certificate certificate = each.unit().certificate();
            if (certificate == null) {
                table.add(each.name(), "never", "-", "-", "-", "-");
            } else {
                table.add(
                        each.name(),
                        Json.nameOf(certificate.stateAt(Clock.SYSTEM.now())).replace('_', ' '),
                        Integer.toString(certificate.version()),
                        day(certificate.calibratedAt()),
                        day(certificate.dueAt()),
                        certificate.reference());
            }
        }
        console.result(Map.of("certificates", file.certificates()), table::toString);
    }

    private static String day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC).toString();
    }
}
