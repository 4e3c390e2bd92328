package cellfarm.cli.campaign;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.FarmOptions;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.cli.terminal.Console;
import cellfarm.core.campaign.CampaignPlan;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.ExampleCampaigns;
import cellfarm.core.campaign.Planner;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.orchestrator.campaign.CampaignStatus;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that take a campaign's file. */
final class StartCommands {
    private static final String FILE_HELP = "A campaign file, or an example's name: calendar, cycling or lead-acid.";

    private StartCommands() {}

    private static CampaignSource load(Path file, FarmClient client) {
        return CampaignFiles.load(
                file,
                name -> CellTypes.builtIn(name)
                        .or(() -> client.connection
                                .get("cell-types")
                                .path("cell_types")
                                .valueStream()
                                .filter(type -> type.path("name").asText().equals(name))
                                .map(type -> OneCampaign.as(CellType.class, type))
                                .findFirst()));
    }

    private static void warn(Console console, CampaignPlan plan) {
        plan.warnings()
                .forEach(warning -> console.warn(CampaignText.plain(
                        (warning.line() > 0 ? "line " + warning.line() + ": " : "") + warning.message())));
    }

    @Command(name = "example", description = "Print a campaign file to start from.")
    static final class Example implements Runnable {
        @Mixin
        private Console console = new Console();

        @Parameters(paramLabel = "NAME", description = "calendar, cycling or lead-acid.")
        private String name = "";

        @Override
        public void run() {
            CampaignSource example = ExampleCampaigns.find(name)
                    .orElseThrow(() -> new BadInputException("there is no example '" + name + "'."
                            + Suggestions.didYouMeanOrList(name, ExampleCampaigns.NAMES)));
            console.result(example, () -> example.text().stripTrailing());
        }
    }

    @Command(name = "plan", description = "Show the channels, chambers, time and storage that a campaign takes.")
    static final class Plan implements Runnable {
        @Mixin
        private Console console = new Console();

        @Mixin
        private FarmOptions farm = new FarmOptions();

        @Parameters(paramLabel = "FILE", description = FILE_HELP)
        private Path file = Path.of("");

        @Option(
                names = "--offline",
                description = "Plan for a lab that has just what it needs, as is done when there is no farm.")
        private boolean offline;

        @Override
        public void run() {
            CampaignPlan plan;
            if (offline || !farm.namesAFarm()) {
                CampaignSource source = CampaignFiles.load(file, CellTypes::builtIn);
                plan = new Planner(source.fileName(), CampaignReader.read(source, CellTypes::builtIn), DryRun::check)
                        .plan(null);
            } else {
                FarmClient client = farm.client();
                plan = OneCampaign.as(
                        CampaignPlan.class, client.connection.send("POST", "campaigns/plan", load(file, client)));
            }
            warn(console, plan);
            console.result(plan, () -> CampaignText.plan(plan));
        }
    }

    @Command(name = "start", description = "Start a campaign as 'plan' shows it, and list what to load.")
    static final class Start extends ClientCommand {
        @Parameters(paramLabel = "FILE", description = FILE_HELP)
        private Path file = Path.of("");

        @Override
        protected void run(FarmClient client) {
            JsonNode answer = client.connection.send("POST", "campaigns", load(file, client));
            CampaignStatus status = OneCampaign.as(CampaignStatus.class, answer);
            long id = status.campaign().id();
            warn(
                    console,
                    OneCampaign.as(
                            CampaignPlan.class,
                            client.connection.get("campaigns/" + id + "/plan").path("plan")));
            console.result(
                    answer,
                    () -> "Started campaign " + id + ". Follow it with 'cellfarm campaign status " + id + "'."
                            + System.lineSeparator() + CampaignText.tasks(status));
        }
    }
}
