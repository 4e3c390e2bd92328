package cellfarm.cli.state;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.analysis.soc.Observation;
import cellfarm.analysis.soc.SocFilter;
import cellfarm.cli.analysis.TableOptions;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Shares;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze soc}. */
@Command(name = "soc", description = "Track the state of charge through a record.")
public final class SocCommand implements Runnable {
    private static final int MOST_POINTS = 250_000;
    private static final int SHOWN = 20;
    private static final double GUESS_SIGMA = 0.3;
    private static final double OUTSIDE_SHARE = 0.15;
    private static final double LOAD_C_RATE = 0.05;
    private static final double COLD_K = 15;

    @Mixin
    private Console console = new Console();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Parameters(paramLabel = "FILE", description = "A record of time, voltage and current.")
    private Path file = Path.of("");

    @Option(names = "--model", required = true, paramLabel = "MODEL", description = "A file from 'model cell'.")
    private Path model = Path.of("");

    @Option(names = "--initial-soc", paramLabel = "0..1", description = "A guess at the start. Default: unknown.")
    private @Nullable Double initialSoc;

    @Option(
            names = "--initial-sigma",
            paramLabel = "0..1",
            description = "How far off that guess may be. Default: 0.3.")
    private double initialSigma = GUESS_SIGMA;

    private final List<Estimate> track = new ArrayList<>();
    private @Nullable Estimate last;
    private long samples;
    private long outside;
    private boolean startsUnderLoad;
    private boolean isCold;
    private long stride = 1;

    private record Estimate(double timeS, double soc, double sigma) {}

    private record Result(List<Estimate> track, Measured resistanceFactor, List<String> warnings) {}

    @Override
    public void run() {
        EquivalentCell cell = ModelFiles.read(model, EquivalentCell.FORMAT);
        SocFilter filter = initialSoc == null
                ? new SocFilter(cell)
                : new SocFilter(
                        cell,
                        new Measured(
                                Shares.require("--initial-soc", initialSoc),
                                Shares.require("--initial-sigma", initialSigma)));
        List<String> warnings = new ArrayList<>(tables.open(file).read(point -> {
            filter.add(Observation.of(point));
            startsUnderLoad |= samples == 0 && Math.abs(point.currentA()) > LOAD_C_RATE * cell.capacityAh();
            isCold |= samples == 0 && point.temperatureC() < cell.temperatureC() - COLD_K;
            double voltageV = point.voltageV();
            outside += voltageV < cell.minVoltageV() * (1 - OUTSIDE_SHARE)
                            || voltageV > cell.maxVoltageV() * (1 + OUTSIDE_SHARE)
                    ? 1
                    : 0;
            keep(new Estimate(point.timeS(), filter.soc().value(), filter.soc().sigma()));
        }));
        if (last == null || 2 * outside > samples) {
            throw new BadInputException(
                    file.toString(),
                    0,
                    String.format(
                            Locale.ROOT,
                            "its voltages are not those of the model's cell, %.2f to %.2f V; check the model and the unit",
                            cell.minVoltageV(),
                            cell.maxVoltageV()));
        }
        if ((samples - 1) % stride != 0) {
            track.add(last);
        }
        Measured factor = filter.resistanceFactor();
        if (factor.value() < 0.4 || factor.value() > 2.5) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the cell's resistance is %.1f times the model's; check the model, the temperature and the current's sign",
                    factor.value()));
        }
        if (startsUnderLoad && (isCold || factor.value() > 1.4)) {
            warnings.add(
                    "the record starts under load, in a cell that is much colder or more resistive than the model's, so the SoC may be far lower than the truth, by more than sigma; start from a rest, or build the model at this temperature");
        }
        if (last.sigma() > 0.05) {
            warnings.add(
                    "the SoC is still unsure at the end: the voltage was flat or never rested; give --initial-soc and --initial-sigma if you know the start");
        }
        console.result(new Result(track, factor, warnings), this::table);
        warnings.forEach(console::warn);
    }

    /** Keeps every sample until there are too many, and from then on every second, every fourth and so on. */
    private void keep(Estimate estimate) {
        last = estimate;
        if (samples++ % stride == 0) {
            track.add(estimate);
        }
        if (track.size() > MOST_POINTS) {
            List<Estimate> halved = IntStream.range(0, (track.size() + 1) / 2)
                    .mapToObj(at -> track.get(2 * at))
                    .toList();
            track.clear();
            track.addAll(halved);
            stride *= 2;
        }
    }

    private String table() {
        Table table = new Table(">Time / s", ">SoC / %", ">Sigma / %");
        IntStream.rangeClosed(0, SHOWN)
                .map(at -> at * (track.size() - 1) / SHOWN)
                .distinct()
                .mapToObj(track::get)
                .forEach(each -> table.add(
                        Table.number(each.timeS(), 1),
                        Table.number(100 * each.soc(), 1),
                        Table.number(100 * each.sigma(), 1)));
        return table + System.lineSeparator() + System.lineSeparator() + "--json gives all " + track.size()
                + " points.";
    }
}
