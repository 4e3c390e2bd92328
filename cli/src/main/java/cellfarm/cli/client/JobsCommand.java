package cellfarm.cli.client;

import cellfarm.cli.terminal.Table;
import com.fasterxml.jackson.databind.JsonNode;
import picocli.CommandLine.Command;

@Command(
        name = "jobs",
        description = "Show the analysis that waits, and the jobs that were parked because they kept failing.")
final class JobsCommand extends ClientCommand {
    @Override
    protected void run(FarmClient client) {
        JsonNode jobs = client.jobs();
        Table table = new Table(">Run", ">Step", ">Attempts", "Parked because");
        for (JsonNode job : jobs.path("parked")) {
            table.add(
                    job.path("run_id").asText(),
                    job.path("step_count").asText(),
                    job.path("attempts").asText(),
                    job.path("failure").asText());
        }
        String waiting = "Jobs waiting: " + jobs.path("waiting").asLong() + ".";
        console.result(
                jobs,
                () -> jobs.path("parked").isEmpty()
                        ? waiting + " None is parked."
                        : String.join(
                                System.lineSeparator(),
                                waiting,
                                table.toString(),
                                "Try them again with 'cellfarm recompute --parked'."));
    }
}
