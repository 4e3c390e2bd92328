package cellfarm.cli.analysis;

import picocli.CommandLine.Command;

import cellfarm.analysis.cycler.CyclerFile;
import java.util.Map;
import java.nio.file.Path;
import cellfarm.analysis.cycler.ReadOptions;
import java.util.TreeMap;
/** The flags that say how to read a cycler's file. Commands take them as a mixin. */
@Command
public final class TableOptions {
    private final Map<String, String> values = new TreeMap<>();

    public CyclerFile open(Path file) {
        return CyclerFile.open(file, new ReadOptions(values));
    }
}
