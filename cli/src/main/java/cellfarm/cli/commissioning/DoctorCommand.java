package cellfarm.cli.commissioning;

import cellfarm.agent.instrument.Finding;
import cellfarm.agent.rack.Rack;
import cellfarm.cli.farm.DataFolder;
import cellfarm.cli.farm.RackOption;
import cellfarm.cli.setup.Settings;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm doctor}. */
@Command(
        name = "doctor",
        description =
                "Check the database, clock and disk, and each instrument at zero current. A unit that an agent is driving is left alone.")
final class DoctorCommand implements Callable<Integer> {
    private static final String COMPUTER = "this computer";

    @Mixin
    private Console console = new Console();

    @Option(names = "--rack", paramLabel = "FILE", description = "The instruments to check (default: none).")
    private @Nullable Path rackFile;

    @Option(names = "--channel", paramLabel = "NAME", description = "Only this channel of the rack.")
    private @Nullable String channel;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The farm's or the agent's data folder (default: ./cellfarm-data).")
    private Path root = Path.of(DataFolder.DEFAULT);

    @Option(names = "--traffic-log", paramLabel = "DIR", description = RackOption.TRAFFIC_LOG)
    private @Nullable Path trafficFolder;

    /** A finding about the computer or a unit. */
    record Check(String subject, @JsonUnwrapped Finding finding) {}

    @Override
    public Integer call() {
        List<Rack.Channel> channels = channels();
        DataFolder data = new DataFolder(root);
        List<Finding> host = new ArrayList<>(HostChecks.database(data, Settings.find("CELLFARM_DB_URL")));
        host.addAll(List.of(HostChecks.clock(data, Clock.SYSTEM.now()), HostChecks.disk(data)));
        List<Check> checks = new ArrayList<>(
                host.stream().map(finding -> new Check(COMPUTER, finding)).toList());
        // A group's units go in turn: they share a journal, and looking at its lock takes the lock for a moment.
        EachUnit.atOnce(
                        channels,
                        group -> EachUnit.of(group).stream()
                                .flatMap(each -> UnitChecks.of(each, data).stream()
                                        .map(finding -> new Check(each.name(), finding)))
                                .toList())
                .forEach(checks::addAll);
        boolean healthy = count(checks, Finding.Status.FAILED) == 0;
        console.result(Map.of("healthy", healthy, "checks", checks), () -> text(checks));
        return healthy ? 0 : 1;
    }

    private List<Rack.Channel> channels() {
        if (rackFile == null) {
            if (channel != null) {
                throw new BadInputException("--channel needs --rack");
            }
            return List.of();
        }
        Rack rack = new RackOption(rackFile, trafficFolder).read();
        return channel != null ? List.of(EachUnit.channel(rack, channel)) : rack.channels();
    }

    private String text(List<Check> checks) {
        Table table = new Table("Of", "Check", "Result", "");
        String subject = "";
        for (Check check : checks) {
            Finding finding = check.finding();
            table.add(
                    check.subject().equals(subject) ? "" : check.subject(),
                    finding.check(),
                    finding.status() == Finding.Status.FAILED ? "FAILED" : Json.nameOf(finding.status()),
                    finding.detail());
            if (!finding.remedy().isEmpty()) {
                table.add("", "", "", "-> " + finding.remedy());
            }
            subject = check.subject();
        }
        return table
                + String.format(
                        Locale.ROOT,
                        "%n%nFailed: %d. Warnings: %d. Skipped: %d.",
                        count(checks, Finding.Status.FAILED),
                        count(checks, Finding.Status.WARNING),
                        count(checks, Finding.Status.SKIPPED))
                + (rackFile == null ? " Give --rack to check the instruments too." : "");
    }

    private static long count(List<Check> checks, Finding.Status status) {
        return checks.stream()
                .filter(check -> check.finding().status() == status)
                .count();
    }
}
