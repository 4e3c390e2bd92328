package cellfarm.cli.analysis;

import cellfarm.analysis.record.RecordFile;
import cellfarm.analysis.record.Spool;
import cellfarm.core.input.BadInputException;
import picocli.CommandLine.Option;

/** The options that pick part of a record. */
final class TimeWindow {
    @Option(names = "--from", paramLabel = "S", description = "Leave out samples before this time, in seconds.")
    private double fromS = Double.NEGATIVE_INFINITY;

    @Option(names = "--to", paramLabel = "S", description = "Leave out samples after this time, in seconds.")
    private double toS = Double.POSITIVE_INFINITY;

    /** To be closed. */
    Spool of(RecordFile record) {
        if (!(fromS < toS)) {
            throw new BadInputException("--from must be a time before --to");
        }
        return new Spool(sink -> record.forEach((timeS, voltageV, currentA) -> {
            if (timeS >= fromS && timeS <= toS) {
                sink.accept(timeS, voltageV, currentA);
            }
        }));
    }
}
