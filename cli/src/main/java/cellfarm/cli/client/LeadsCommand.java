package cellfarm.cli.client;

import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.cli.analysis.ShuntFile;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.schema.spectra.Shunt;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "leads",
        description = "Correct a channel's spectra for its leads, from a measurement of a known shunt.",
        subcommands = {LeadsCommand.Setting.class, LeadsCommand.Clearing.class, LeadsCommand.Listing.class})
final class LeadsCommand {
    private LeadsCommand() {}

    /** A change to one channel's correction. */
    abstract static class Change extends ClientCommand {
        @Parameters(paramLabel = "CHANNEL", description = "The channel's name.")
        String channel = "";

        @Option(
                names = "--from-run",
                paramLabel = "RUN",
                description = "Also for stored spectra, from this run on. Default: from the channel's next run.")
        @Nullable
        Long fromRun;

        void report(JsonNode change, String state) {
            console.result(
                    change,
                    () -> "Spectra of channel %s are %s from run %s on. Stored spectra being computed again: %s."
                            .formatted(
                                    channel, state, change.at("/correction/from_run_id"), change.path("recomputing")));
        }
    }

    @Command(name = "set", description = "Take the leads' impedance off a channel's spectra.")
    static final class Setting extends Change {
        @Option(names = "--shunt", paramLabel = "FILE", description = "The shunt's record or spectrum.")
        private @Nullable Path file;

        @Option(
                names = "--shunt-run",
                paramLabel = "RUN",
                description = "Or the run whose last spectrum is the shunt's.")
        private @Nullable Long runId;

        @Option(
                names = "--shunt-resistance",
                required = true,
                paramLabel = "R",
                description = "Its true resistance, as in 1mOhm.")
        private String resistance = "";

        @Override
        protected void run(FarmClient client) {
            if ((file == null) == (runId == null)) {
                throw new BadInputException("give the shunt's measurement by either --shunt FILE or --shunt-run RUN");
            }
            double shuntOhm = ShuntFile.resistanceOhm(resistance);
            List<ImpedancePoint> points = file != null
                    ? ShuntFile.read(file, List.of(), console::warn)
                    : asMeasured(client.run(Objects.requireNonNull(runId)));
            ShuntFile.requirePlausible(points, shuntOhm);
            List<Shunt.Point> sent = points.stream()
                    .map(point ->
                            new Shunt.Point(point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm()))
                    .toList();
            report(client.leads("PUT", channel, fromRun, Map.of("shunt_ohm", shuntOhm, "points", sent)), "corrected");
        }

        /** An earlier correction may have been taken off the shunt's own spectrum. */
        private List<ImpedancePoint> asMeasured(JsonNode run) {
            if (run.path("points").isEmpty() || !run.path("channel").asText().equals(channel)) {
                throw new BadInputException("run " + runId + " has no spectrum from channel " + channel
                        + "; 'cellfarm status " + runId + "' shows what it has");
            }
            return run.path("points")
                    .valueStream()
                    .map(point -> new ImpedancePoint(
                            point.path("frequency_hz").asDouble(),
                            point.path("real_ohm").asDouble()
                                    + point.path("lead_real_ohm").asDouble(),
                            point.path("imag_ohm").asDouble()
                                    + point.path("lead_imag_ohm").asDouble(),
                            point.path("sigma_ohm").asDouble(),
                            0,
                            false))
                    .toList();
        }
    }

    @Command(name = "clear", description = "Leave a channel's spectra as measured.")
    static final class Clearing extends Change {
        @Override
        protected void run(FarmClient client) {
            report(client.leads("DELETE", channel, fromRun, null), "as measured");
        }
    }

    @Command(name = "list", description = "Show each channel's newest correction.")
    static final class Listing extends ClientCommand {
        @Override
        protected void run(FarmClient client) {
            JsonNode answer = client.leads();
            Table table = new Table("Channel", ">From run", ">Shunt mΩ", ">Points", "Set at");
            for (JsonNode lead : answer.path("leads")) {
                table.add(
                        lead.path("channel").asText(),
                        lead.path("from_run_id").asText(),
                        lead.path("points").isEmpty() ? "cleared" : ResultsTable.number(lead, "shunt_ohm", 1000, 4),
                        Integer.toString(lead.path("points").size()),
                        lead.path("created_at").asText().replaceFirst("\\.\\d+", ""));
            }
            console.result(
                    answer,
                    () -> answer.path("leads").isEmpty() ? "No channel is corrected for its leads." : table.toString());
        }
    }
}
