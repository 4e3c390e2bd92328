package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.RegimeSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads a regime, in YAML or as aurora-unicycler JSON, for one cell type. */
public final class RegimeReader {
    /** With the regime's own text, this fits in one request to the farm. */
    public static final int MAX_FILES_CHARACTERS = 3_500_000;

    private RegimeReader() {}

    /** The regime, safe as far as can be told without running it; or a {@link BadInputException} with every problem. */
    public static Regime read(RegimeSource source, CellType cell) {
        RegimeFile file = new RegimeFile(source.fileName(), source.text());
        Function<String, Optional<String>> files =
                name -> Optional.ofNullable(source.files().get(name));
        Reading reading = new Reading(cell, cell.limits(), files);
        Problems problems = new Problems(source.fileName());
        List<Node> steps = steps(file, source, reading, problems);
        if (reading.tightenedLate()) {
            reading = new Reading(cell, reading.limits(), files);
            problems = new Problems(source.fileName());
            steps = steps(file, source, reading, problems);
        }
        Optional<String> name = problems.attempt(file::name);
        LithiumCharging.check(steps, cell, problems);
        problems.throwIfAny();
        if (steps.isEmpty()) {
            throw new BadInputException(source.fileName(), 0, "Every step is switched off by a 'when'.");
        }
        return reading.regime(name.orElseThrow(), steps);
    }

    /**
     * The source with the text of every file and built-in regime that it refers to. Most problems, a missing file among
     * them, are left for {@link #read} to list together.
     *
     * @param files gives a file's text by its name from the regime's folder; empty if there is none
     */
    public static RegimeSource gather(RegimeSource source, Function<String, Optional<String>> files) {
        Map<String, String> found = new HashMap<>();
        Function<String, Optional<String>> keeping = name ->
                Optional.ofNullable(found.get(name)).or(() -> fetch(name, files).map(text -> keep(name, text, found)));
        // No file's name depends on the cell type, so reading for any one finds them all.
        CellType any = CellTypes.builtIn(CellTypes.builtInNames().get(0)).orElseThrow();
        steps(
                new RegimeFile(source.fileName(), source.text()),
                source,
                new Reading(any, any.limits(), keeping),
                new Problems(source.fileName()));
        return new RegimeSource(source.fileName(), source.text(), found, source.parameters());
    }

    private static Optional<String> fetch(String name, Function<String, Optional<String>> files) {
        try {
            return BuiltInRegimes.isName(name) ? Optional.of(BuiltInRegimes.text(name)) : files.apply(name);
        } catch (BadInputException e) {
            throw new Reading.Abandoned(String.valueOf(e.getMessage()));
        }
    }

    private static String keep(String name, String text, Map<String, String> found) {
        found.put(name, text);
        if (found.values().stream().mapToLong(String::length).sum() > MAX_FILES_CHARACTERS) {
            throw new Reading.Abandoned("With " + name + ", the regime's files have more than " + MAX_FILES_CHARACTERS
                    + " characters, which is the limit. Keep only the columns of a profile that are played.");
        }
        return text;
    }

    private static List<Node> steps(RegimeFile file, RegimeSource source, Reading reading, Problems problems) {
        Scope scope = new Scope(reading, "", new Placeholders(reading.cell()), problems, null);
        try {
            return problems.attempt(() -> file.steps(source.parameters(), scope))
                    .orElse(List.of());
        } catch (Reading.Abandoned e) {
            throw new BadInputException(source.fileName(), reading.line(), String.valueOf(e.getMessage()));
        }
    }
}
