package cellfarm.cli.campaign;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.ReportFiles;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.input.BadInputException;
import cellfarm.orchestrator.campaign.CampaignStatus;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "campaign",
        description = "Plan, run and report accelerated ageing.",
        subcommands = {
            StartCommands.Example.class,
            StartCommands.Plan.class,
            StartCommands.Start.class,
            CampaignCommand.Status.class,
            CellCommands.Tasks.class,
            CellCommands.Confirm.class,
            CellCommands.Retry.class,
            CellCommands.Withdraw.class,
            CellCommands.Relocate.class,
            CampaignCommand.Pause.class,
            CampaignCommand.Resume.class,
            CampaignCommand.Cancel.class,
            CampaignCommand.Results.class,
            CampaignCommand.Reporting.class
        })
final class CampaignCommand {
    private CampaignCommand() {}

    @Command(name = "status", description = "List the campaigns, or show one's cells.")
    static final class Status extends ClientCommand {
        @Parameters(arity = "0..1", paramLabel = "ID", description = "A campaign's number.")
        private @Nullable Long id;

        @Override
        protected void run(FarmClient client) {
            if (id == null) {
                List<JsonNode> all = client.allPages("campaigns");
                console.result(
                        Map.of("campaigns", all),
                        () -> CampaignText.list(all.stream()
                                .map(one -> OneCampaign.as(CampaignStatus.Summary.class, one))
                                .toList()));
            } else {
                JsonNode one = client.connection.get("campaigns/" + id);
                console.result(one, () -> CampaignText.status(OneCampaign.as(CampaignStatus.class, one)));
            }
        }
    }

    @Command(name = "pause", description = "Pause cycling, and start nothing new.")
    static final class Pause extends OneCampaign {
        @Override
        protected void run(FarmClient client) {
            post(
                    client,
                    "pause",
                    null,
                    status -> "Campaign " + id
                            + " is paused. Reference tests under way will finish, and chambers keep their temperatures.");
        }
    }

    @Command(name = "resume", description = "Go on after a pause.")
    static final class Resume extends OneCampaign {
        @Override
        protected void run(FarmClient client) {
            post(
                    client,
                    "resume",
                    null,
                    status -> "Campaign " + id + " goes on." + System.lineSeparator() + CampaignText.tasks(status));
        }
    }

    @Command(name = "cancel", description = "End a campaign for good, and stop its runs. The results stay.")
    static final class Cancel extends OneCampaign {
        @Option(names = "--yes", description = "Needed once any cell has been stressed.")
        private boolean sure;

        @Override
        protected void run(FarmClient client) {
            CampaignStatus before = get(client);
            if (!sure
                    && !before.campaign().state().hasEnded()
                    && before.cells().stream().anyMatch(cell -> cell.round() > 0)) {
                throw new BadInputException(
                        "campaign " + id + " has begun to age its cells, and cannot go on once it is cancelled."
                                + " Add --yes if you mean it, or use 'cellfarm campaign pause " + id + "'");
            }
            post(
                    client,
                    "cancel",
                    null,
                    status -> "Campaign " + id
                            + " is cancelled, and its runs are being stopped. 'cellfarm campaign tasks " + id
                            + "' will list what to unload.");
        }
    }

    @Command(
            name = "results",
            description = "Show fade by condition, the Arrhenius fit and the life at the use temperature.")
    static final class Results extends OneCampaign {
        @Override
        protected void run(FarmClient client) {
            JsonNode results = client.connection.get("campaigns/" + id + "/results");
            console.result(results, () -> CampaignText.results(as(CampaignResults.class, results)));
        }
    }

    @Command(name = "report", description = "Write the report, as a page that prints and as a workbook.")
    static final class Reporting extends OneCampaign {
        @Option(
                names = "--out",
                paramLabel = "FILE",
                description =
                        "Ends in .html or .xlsx; may be repeated. Default: campaign-ID.html and campaign-ID.xlsx.")
        private List<Path> files = new ArrayList<>();

        @Override
        protected void run(FarmClient client) {
            List<Path> chosen = files.isEmpty()
                    ? List.of(Path.of("campaign-" + id + ".html"), Path.of("campaign-" + id + ".xlsx"))
                    : files;
            chosen.forEach(file -> ReportFiles.save(client, "campaigns/" + id, "", file));
            List<String> names = chosen.stream().map(Path::toString).toList();
            console.result(Map.of("files", names), () -> "Wrote " + String.join(" and ", names) + ".");
        }
    }
}
