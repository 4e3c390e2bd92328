package cellfarm.cli.regime;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.regime.reading.RegimeReader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Loads a regime with every file that it includes or plays, so that a run keeps all that it ran. */
public final class RegimeFiles {
    /** Twice the limit in characters, for UTF-16, and a little more, so that the better message is the one given. */
    private static final int MAX_MIB = 8;

    private RegimeFiles() {}

    /**
     * The regime in a file, or else the built-in of that name. Files that it names count from its own folder; one that
     * is a parameter's value is first looked for from the working folder, as anything else on a command line is.
     */
    public static RegimeSource load(String nameOrFile, Map<String, String> parameters) {
        Path path = pathOf(nameOrFile);
        boolean isFile = Files.isRegularFile(path) || nameOrFile.matches("(?s).*[./\\\\].*");
        RegimeSource alone = isFile ? RegimeSource.of(nameOrFile, UserFiles.readText(path)) : builtIn(nameOrFile);
        Set<Path> given = parameters.values().stream()
                .filter(value -> value.matches("[^\\p{Cc}*?\"<>|]+"))
                .map(value -> pathOf(value).normalize())
                .collect(Collectors.toSet());
        return RegimeReader.gather(new RegimeSource(alone.fileName(), alone.text(), Map.of(), parameters), name -> {
            Path named = pathOf(name);
            Path file = given.contains(named) && Files.exists(named) ? named : path.resolveSibling(named);
            return Files.isRegularFile(file) ? Optional.of(UserFiles.readText(file, MAX_MIB)) : Optional.empty();
        });
    }

    static RegimeSource builtIn(String name) {
        return BuiltInRegimes.find(name)
                .orElseThrow(() -> new BadInputException("'" + name + "' is neither a file nor a built-in regime."
                        + Suggestions.didYouMean(name, BuiltInRegimes.names())
                        + " 'cellfarm regime list' shows them."));
    }

    private static Path pathOf(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new BadInputException("a file cannot have that name: " + e.getReason());
        }
    }
}
