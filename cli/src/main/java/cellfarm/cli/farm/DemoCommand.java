package cellfarm.cli.farm;

import cellfarm.cli.campaign.AgeingScenario;
import cellfarm.cli.lot.ScreeningScenario;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Hello;
import cellfarm.simulator.cell.CellFault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm demo}. */
@Command(
        name = "demo",
        description = "Run a whole farm on a simulated rack: a check-up, an ageing campaign or a screening.")
final class DemoCommand extends ServingCommand {

    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            description = "check-up, ageing or screening (default: ${DEFAULT-VALUE}).")
    private String scenario = "check-up";

    @Option(names = "--channels", paramLabel = "N", description = "How many channels (default: 8 for the check-up).")
    private @Nullable Integer channels;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the farm here; started again, it carries on (default: a temporary folder).")
    private @Nullable Path dataRoot;

    @Option(names = "--port", paramLabel = "P", description = "For the console and the API (default: a free one).")
    private int port;

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "Simulated seconds a second (default: 500 for the check-up).")
    private @Nullable String speed;

    @Option(
            names = "--export",
            paramLabel = "DIR",
            description = "Write <cell>.bdf.csv here for each check-up, or the reports of another scenario.")
    private @Nullable Path exportFolder;

    @Option(names = "--exit-when-done", description = "Stop after the results, and do not keep the console open.")
    private boolean exitWhenDone;

    @Option(
            names = "--fault",
            paramLabel = "N=overheat|overvolt",
            description = "Make the cell on channel N go wrong after half an hour.")
    private Map<Integer, CellFault> faults = new HashMap<>();

    @Override
    protected int serve(Lifecycle lifecycle) throws InterruptedException {
        checkOptions();
        Double chosenSpeed = speed == null ? null : speedOf(speed);
        Scenario chosen = switch (scenario) {
            case "check-up" -> new CheckUpScenario(faults);
            case "ageing" -> new AgeingScenario();
            case "screening" -> new ScreeningScenario();
            default ->
                throw new BadInputException("there is no scenario '" + scenario + "'."
                        + Suggestions.didYouMeanOrList(scenario, List.of("check-up", "ageing", "screening")));
        };
        return chosen.play(new Scenario.Stage(
                lifecycle, console, openData(lifecycle), port, channels, chosenSpeed, exportFolder, exitWhenDone));
    }

    private void checkOptions() {
        int count = Objects.requireNonNullElse(channels, CheckUpScenario.USUAL_CHANNELS);
        if (count < 1 || count > Hello.MOST_CHANNELS) {
            throw new BadInputException("--channels must be from 1 to " + Hello.MOST_CHANNELS + ".");
        }
        if (faults.keySet().stream().anyMatch(number -> number < 1 || number > count)) {
            throw new BadInputException("--fault needs a channel's number, from 1 to " + count + ".");
        }
        if (!faults.isEmpty() && !scenario.equals("check-up")) {
            throw new BadInputException("--fault is for the check-up only.");
        }
        try {
            if (exportFolder != null && !Files.isDirectory(exportFolder)) {
                Files.createDirectories(exportFolder);
            }
        } catch (IOException e) {
            throw new BadInputException("cannot make the folder " + exportFolder + ". Name another with --export.");
        }
        if (exportFolder != null && !Files.isWritable(exportFolder)) {
            throw new BadInputException("cannot write to " + exportFolder + ". Name another folder with --export.");
        }
    }

    private static double speedOf(String speed) {
        if (speed.equalsIgnoreCase("max")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!speed.matches("\\d+(\\.\\d+)?([eE]\\d{1,2})?") || Double.parseDouble(speed) == 0) {
            throw new BadInputException("--speed must be a number above 0, or max; not '" + speed + "'.");
        }
        return Double.parseDouble(speed);
    }

    private DataFolder openData(Lifecycle lifecycle) {
        if (dataRoot != null) {
            return DataFolder.open(dataRoot);
        }
        try {
            DataFolder temporary = DataFolder.open(Files.createTempDirectory("cellfarm-demo-"));
            lifecycle.atClose(temporary::delete);
            return temporary;
        } catch (IOException e) {
            throw new ExplainedException("cannot make a temporary folder; name one with --data", e);
        }
    }
}
