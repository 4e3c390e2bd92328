package cellfarm.cli.farm;

import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.rack.CertificateFile;
import cellfarm.agent.rack.Rack;
import cellfarm.agent.rack.RackReader;
import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --rack} option. */
public final class RackOption {
    public static final String TRAFFIC_LOG =
            "Copy all that passes on each link to a file here, for a bug report; 16 MiB a unit at most.";

    private static final int MOST_CERTIFICATE_MIB = 32;

    @Option(names = "--rack", paramLabel = "FILE", required = true, description = "The channels and their ports.")
    private Path file = Path.of("");

    @Option(names = "--traffic-log", paramLabel = "DIR", description = TRAFFIC_LOG)
    private @Nullable Path trafficFolder;

    public RackOption() {}

    /** For a command whose rack file may be left out. */
    public RackOption(Path file, @Nullable Path trafficFolder) {
        this.file = file;
        this.trafficFolder = trafficFolder;
    }

    /** With the calibrations that are kept beside it. */
    public Rack read() {
        return readAsWritten().calibratedBy(certificates().certificates());
    }

    public Rack readAsWritten() {
        Rack rack = RackReader.read(file.toString(), UserFiles.readText(file));
        if (trafficFolder == null) {
            return rack;
        }
        try {
            return rack.loggingTrafficIn(
                    Files.isDirectory(trafficFolder) ? trafficFolder : Files.createDirectories(trafficFolder));
        } catch (IOException e) {
            throw new BadInputException("cannot make the folder " + trafficFolder + "; give --traffic-log another");
        }
    }

    public Path certificateFile() {
        return CertificateFile.beside(file);
    }

    public CertificateFile certificates() {
        Path kept = certificateFile();
        return Files.notExists(kept)
                ? CertificateFile.EMPTY
                : CertificateFile.read(kept.toString(), UserFiles.readText(kept, MOST_CERTIFICATE_MIB));
    }

    static List<HostedChannel> hosted(Rack rack) {
        return rack.channels().stream().map(HostedChannel::of).toList();
    }
}
