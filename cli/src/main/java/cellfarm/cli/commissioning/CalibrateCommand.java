package cellfarm.cli.commissioning;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.link.Links;
import cellfarm.agent.rack.CertificateFile;
import cellfarm.agent.rack.Rack;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.RackOption;
import cellfarm.cli.regime.CellTypeFiles;
import cellfarm.cli.terminal.Console;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Capabilities;
import cellfarm.core.sample.Certificate;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm calibrate}. */
@Command(
        name = "calibrate",
        description =
                "Correct a unit's zero and gain against a reference meter. Without --channel, list the rack's calibrations.")
final class CalibrateCommand implements Callable<Integer> {
    private static final int MOST_DAYS = 3650;
    private static final int LONGEST_REFERENCE = 200;
    /** Of the test current. Three points that lie further from one line hold a slip. */
    private static final double MOST_RESIDUAL_SHARE = 0.002;

    @Mixin
    private Console console = new Console();

    @Mixin
    private RackOption rackOption = new RackOption();

    @Option(
            names = "--channel",
            paramLabel = "NAME",
            description = "The channel to calibrate. Its agent must be stopped.")
    private @Nullable String channelName;

    @Option(names = "--unit", paramLabel = "N", description = "Which unit of a parallel group, from 1.")
    private @Nullable Integer unitNumber;

    @Option(
            names = "--reference",
            paramLabel = "TEXT",
            description = "The meter's name and serial number, for the record.")
    private String reference = "";

    @Option(
            names = "--cell-type",
            paramLabel = "NAME|FILE",
            description = "Of the cell that takes the current (default: the rack file's).")
    private @Nullable Path cellType;

    @Option(
            names = "--current",
            paramLabel = "A",
            description = "The test current (default: the cell's standard charge, within 10 A and the unit's range).")
    private @Nullable String current;

    @Option(names = "--valid-days", paramLabel = "N", description = "When it is next due (default: ${DEFAULT-VALUE}).")
    private int validDays = 365;

    @Option(
            names = "--meter",
            paramLabel = "PROGRAM",
            description =
                    "Ask this in place of a person. It is run with short, cell, voltage or current, and prints the reading.")
    private @Nullable Path meterProgram;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The agent's data folder, to see that it is stopped (default: ./cellfarm-data).")
    private Path root = Path.of(DataFolder.DEFAULT);

    @Override
    public Integer call() {
        Rack rack = rackOption.read();
        if (channelName == null) {
            CalibrationText.list(rack, rackOption.certificates(), console);
            return 0;
        }
        EachUnit each = unit(EachUnit.channel(rack, channelName));
        CellType type = type(each.channel());
        double currentA = currentA(type, each.unit().driver().capabilities());
        checkOptions();
        try (Instrument instrument = each.unit().uncalibrated().instrument(each.speed())) {
            each.holder(new DataFolder(root)).ifPresent(why -> {
                throw new ExplainedException(
                        each.name() + " cannot be calibrated now: " + why + ". Stop the agent first.");
            });
            Certificate certificate =
                    certificate(each, compare(instrument, type, currentA), instrument.identity(), currentA);
            rackOption.certificates().plus(certificate).write(rackOption.certificateFile());
            console.result(
                    certificate,
                    () -> CalibrationText.of(certificate, each.unit().certificate()));
            console.say("Saved in " + rackOption.certificateFile() + ". The agent uses it from its next start.");
            return 0;
        } catch (IOException e) {
            throw new ExplainedException(each.name() + ": " + e.getMessage(), e);
        }
    }

    private List<Certificate.Point> compare(Instrument instrument, CellType type, double currentA) throws IOException {
        Meter meter = meterProgram == null
                ? Meter.person(System.in, console::say)
                : Meter.program(meterProgram, console::say);
        Comparison comparison = new Comparison(instrument, type, meter, question -> {
            Thread asking = new Thread(question, "meter");
            asking.setDaemon(true);
            asking.start();
        });
        CompletableFuture<Boolean> over = new CompletableFuture<>();
        // Ctrl-C must not leave the test current on.
        Runnable withdraw = Links.beforePortsClose(() -> {
            if (comparison.cancel()) {
                over.completeOnTimeout(false, 10, TimeUnit.SECONDS).join();
            }
        });
        try {
            return comparison.run(currentA);
        } finally {
            over.complete(true);
            withdraw.run();
        }
    }

    private Certificate certificate(
            EachUnit each, List<Certificate.Point> points, String serialNumber, double currentA) {
        Line volts = Line.through(points, Certificate.Quantity.VOLTAGE_V);
        Line amperes = Line.through(points, Certificate.Quantity.CURRENT_A);
        if (amperes.worstResidual() > MOST_RESIDUAL_SHARE * currentA) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the three currents lie up to %.2f mA off one line, so one was misread or the unit is faulty. Nothing was saved.",
                    1e3 * amperes.worstResidual()));
        }
        Instant now = Clock.SYSTEM.now().truncatedTo(ChronoUnit.SECONDS);
        String channel = each.channel().name();
        Certificate certificate = new Certificate(
                channel,
                each.number(),
                rackOption.certificates().nextVersion(channel, each.number()),
                each.unit().driver().capabilities().driver(),
                serialNumber,
                now,
                now.plus(Duration.ofDays(validDays)),
                reference.strip(),
                volts.gain(),
                volts.offset(),
                amperes.gain(),
                amperes.offset(),
                points);
        if (!CertificateFile.isPlausible(certificate)) {
            throw new BadInputException(
                    "the correction is beyond 10 %, 0.1 V or 0.5 A, so a reading is wrong or the unit is faulty. Nothing was saved.");
        }
        return certificate;
    }

    private void checkOptions() {
        if (reference.isBlank()
                || reference.length() > LONGEST_REFERENCE
                || reference.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException("name the meter in up to " + LONGEST_REFERENCE
                    + " characters, as in --reference \"34465A MY5701\"");
        }
        if (validDays < 1 || validDays > MOST_DAYS) {
            throw new BadInputException("--valid-days must be from 1 to " + MOST_DAYS);
        }
        if (meterProgram != null && (!Files.isExecutable(meterProgram) || Files.isDirectory(meterProgram))) {
            throw new BadInputException("--meter must be the path of a program that you may run, not " + meterProgram);
        }
        if (!Files.isWritable(
                requireNonNull(rackOption.certificateFile().toAbsolutePath().getParent()))) {
            throw new BadInputException(
                    "cannot write " + rackOption.certificateFile() + "; run this as a user who may");
        }
    }

    private EachUnit unit(Rack.Channel channel) {
        int count = channel.units().size();
        if (unitNumber == null ? count > 1 : unitNumber < 1 || unitNumber > count) {
            throw new BadInputException("give --unit from 1 to " + count + " for " + channel.name());
        }
        return new EachUnit(channel, Objects.requireNonNullElse(unitNumber, 1));
    }

    private CellType type(Rack.Channel channel) {
        if (cellType == null && channel.cell() == null) {
            throw new BadInputException(
                    "give --cell-type: a current flows through the cell, within that type's limits");
        }
        return CellTypeFiles.load(
                cellType != null
                        ? cellType
                        : Path.of(requireNonNull(channel.cell()).type()));
    }

    private double currentA(CellType type, Capabilities unit) {
        double mostA = Math.min(
                unit.maxCurrentA(),
                Math.min(type.limits().maxChargeCurrentA(), type.limits().maxDischargeCurrentA()));
        if (current == null) {
            // Most bench meters end at 10 A, and an uncorrected gain may be a tenth off.
            return Math.min(type.chargeCurrentA(), 0.9 * Math.min(10, mostA));
        }
        try {
            double currentA = Comparison.parse(current.strip(), Dimension.CURRENT);
            if (currentA < 0.001 || currentA > mostA) {
                throw new BadInputException(String.format(
                        Locale.ROOT, "--current must be from 1 mA to %.4g A for this cell and unit", mostA));
            }
            return currentA;
        } catch (BadQuantityException e) {
            throw new BadInputException("--current: " + e.getMessage());
        }
    }
}
