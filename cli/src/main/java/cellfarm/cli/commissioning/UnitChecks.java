package cellfarm.cli.commissioning;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Finding;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.link.PortInUseException;
import cellfarm.agent.rack.Rack;
import cellfarm.agent.safety.RestChecks;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.terminal.Table;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.sample.Certificate;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The doctor's checks of one unit, all at zero current. */
final class UnitChecks {
    private static final double NO_CELL_V = 0.1;
    private static final double COLDEST_C = -70;
    private static final double HOTTEST_C = 150;

    private final EachUnit each;
    private final List<Finding> findings = new ArrayList<>();

    private UnitChecks(EachUnit each) {
        this.each = each;
    }

    static List<Finding> of(EachUnit each, DataFolder data) {
        UnitChecks checks = new UnitChecks(each);
        try {
            checks.instrument(data);
        } catch (IOException | BadInputException e) {
            String why = String.valueOf(e.getMessage());
            checks.findings.add(e instanceof PortInUseException ? leftAlone(why) : Finding.failed("link", why, ""));
        }
        checks.calibration();
        return checks.findings;
    }

    private static Finding leftAlone(String why) {
        return Finding.skipped("instrument", "left alone: " + why, "To check it, stop the agent between two tests.");
    }

    private void instrument(DataFolder data) throws IOException {
        Optional<String> holder = each.holder(data);
        if (holder.isPresent()) {
            findings.add(leftAlone(holder.get()));
            return;
        }
        Rack.Unit unit = each.unit();
        try (ByteLink link = unit.opener().open()) {
            findings.add(
                    unit.port().matches("/dev/tty(USB|ACM)\\d+")
                            ? Finding.warning(
                                    "port",
                                    unit.port() + " can be another device after a restart",
                                    "Use the name that cellfarm ports gives.")
                            : Finding.ok("port", unit.port()));
            findings.addAll(unit.driver().examine(link, Clock.SYSTEM, each.speed()));
        }
        if (findings.stream().noneMatch(finding -> finding.status() == Finding.Status.FAILED)) {
            try (Instrument instrument = unit.instrument(each.speed())) {
                instrument.connect();
                atRest(Probe.take(instrument));
                String foreign = RestChecks.ofCertificates(
                        Stream.ofNullable(unit.certificate()).toList(),
                        "+".repeat(each.number() - 1) + instrument.identity());
                if (foreign != null) {
                    findings.add(Finding.failed("serial number", foreign, ""));
                }
            }
        }
    }

    private void atRest(Probe probe) {
        Reading reading = probe.mean().orElse(null);
        String flowing = RestChecks.afterHalt(probe);
        findings.add(Finding.of(
                "zero current",
                flowing == null,
                flowing != null
                        ? flowing
                        : String.format(
                                Locale.ROOT,
                                "reads %.3f mA",
                                1e3 * requireNonNull(reading).currentA()),
                "Disconnect the cell. If the reading stays, it is an offset: run cellfarm calibrate."));
        if (reading != null) {
            findings.add(cell(reading.voltageV()));
            if (each.number() == 1) {
                findings.add(temperatures(reading));
            }
        }
    }

    private Finding cell(double voltageV) {
        String reads = "reads " + Table.number(voltageV, 4) + " V";
        if (Math.abs(voltageV) < NO_CELL_V) {
            return Finding.warning("cell", reads + ", so there is none", "If one is connected, check the sense leads.");
        }
        if (voltageV < 0) {
            return Finding.failed("cell", reads + ", so it is reversed", "Turn it round.");
        }
        Optional<CellType> type =
                Optional.ofNullable(each.channel().cell()).flatMap(cell -> CellTypes.builtIn(cell.type()));
        return type.filter(known -> voltageV < known.limits().minVoltageV()
                        || voltageV > known.limits().maxVoltageV())
                .map(known -> Finding.failed(
                        "cell",
                        reads + ", which does not fit " + known.name(),
                        "Check the cell, and its 'type' in the rack file."))
                .orElse(Finding.ok("cell", reads));
    }

    private static Finding temperatures(Reading reading) {
        if (!Double.isFinite(reading.hottestC())) {
            return Finding.warning(
                    "temperature",
                    "the unit has no sensor, so no temperature limit is watched",
                    "Fit a thermal cut-out in the cell's power lead.");
        }
        String range = String.format(Locale.ROOT, "%.1f to %.1f °C", reading.coldestC(), reading.hottestC());
        if (reading.coldestC() < COLDEST_C || reading.hottestC() > HOTTEST_C) {
            return Finding.failed("temperature", range, "Connect the sensor, or give the number fitted as 'sensors'.");
        }
        return reading.coldestC() > 10 && reading.hottestC() < 40
                ? Finding.ok("temperature", range)
                : Finding.warning(
                        "temperature",
                        range,
                        "If a thermometer disagrees, correct 'divider_ratio' or 'converter_reference' under 'protocol'.");
    }

    private void calibration() {
        Certificate certificate = each.unit().certificate();
        String remedy = "Run cellfarm calibrate.";
        findings.add(
                certificate == null
                        ? Finding.warning("calibration", "none is on record", remedy)
                        : certificate
                                .reminder(Clock.SYSTEM.now())
                                .map(reminder -> Finding.warning("calibration", reminder, remedy))
                                .orElse(Finding.ok(
                                        "calibration",
                                        "version " + certificate.version() + ", due on "
                                                + LocalDate.ofInstant(certificate.dueAt(), ZoneOffset.UTC))));
    }
}
