package cellfarm.analysis.spectrumfile;

import cellfarm.analysis.table.TextTable;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.TextDecoding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of file. An analyser's format settles the units and the sign; some also wrap the table in other text. */
enum Format {
    GAMRY("Gamry", "\\A\\s*EXPLAIN\\s|^ZCURVE\\d*\\tTABLE", Format::gamryTable),
    ZPLOT("ZPlot", "\\A\\s*\"?ZPLOT", Format::zViewTable),
    AUTOLAB("Autolab", "\\A\\s*\"?(Z60W|ZView\\w*) .{0,20}Data File", Format::zViewTable),
    VERSASTUDIO("VersaStudio", "\\A\\s*<Application>|^Definition=Segment #", Format::versaStudioTable),
    BIOLOGIC("BioLogic", "\\A\\s*(EC|BT)-Lab ASCII FILE", null),
    CH_INSTRUMENTS("CH Instruments", "^A\\.C\\. Impedance", null),
    PARSTAT("Parstat", "\\tFrequency \\(Hz\\)\\tZre \\(ohms\\)\\tZim \\(ohms\\)", null),
    POWERSUITE("PowerSuite", "\\AFrequency\\t ?Zre\\t ?Zimg", null),
    BDF("BDF", "Real Impedance / ohm|real_impedance_ohm", null),
    TABLE("table", "", null);

    private static final int MOST_WRAPPED_BYTES = 64 << 20;
    private static final List<String> ZVIEW_HEADINGS =
            List.of("Freq(Hz)", "Ampl", "Bias", "Time(Sec)", "Z'(ohm)", "Z''(ohm)", "GD", "Err", "Range");

    final String label;
    private final Pattern mark;
    /** Blanks the lines that are not the table's. */
    @SuppressWarnings("ImmutableEnumChecker") // References to static methods.
    private final @Nullable Consumer<String[]> unwrap;

    Format(String label, String mark, @Nullable Consumer<String[]> unwrap) {
        this.label = label;
        this.mark = Pattern.compile(mark, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);
        this.unwrap = unwrap;
    }

    static Format of(Path file) {
        String beginning = TextTable.beginningOf(file);
        return Stream.of(values())
                .filter(format -> format.mark.matcher(beginning).find())
                .findFirst()
                .orElseThrow();
    }

    boolean isAnalysers() {
        return this != BDF && this != TABLE;
    }

    /** Then its table may be anywhere in the file. */
    boolean isWrapped() {
        return unwrap != null;
    }

    TextTable tableIn(Path file) {
        if (unwrap == null) {
            return TextTable.open(file, Columns::score);
        }
        String[] lines = textOf(file).lines().toArray(String[]::new);
        unwrap.accept(lines);
        String table = String.join("\n", lines);
        if (table.isBlank()) {
            throw new BadInputException(
                    file.toString(),
                    0,
                    "this " + label + " file holds no impedance table; export an impedance experiment");
        }
        return TextTable.within(file, table, Columns::score);
    }

    private String textOf(Path file) {
        try {
            if (Files.size(file) > MOST_WRAPPED_BYTES) {
                throw new BadInputException(
                        file.toString(), 0, "a " + label + " file may be 64 MiB at most; export the impedance alone");
            }
            return TextDecoding.decode(Files.readAllBytes(file), file.toString());
        } catch (IOException e) {
            throw new BadInputException(file.toString(), 0, "it cannot be read: " + e.getMessage());
        }
    }

    /** The indented lines under ZCURVE. */
    private static void gamryTable(String[] lines) {
        boolean inside = false;
        for (int at = 0; at < lines.length; at++) {
            String line = lines[at];
            if (!line.isEmpty() && Character.isLetter(line.charAt(0))) {
                inside = line.startsWith("ZCURVE");
                lines[at] = "";
            } else if (!inside) {
                lines[at] = "";
            }
        }
    }

    /** The columns are fixed, and their headings are missing or not separated as the numbers are. */
    private static void zViewTable(String[] lines) {
        int first = lines.length;
        for (int at = 0; at < lines.length; at++) {
            if (lines[at].contains("End Comments") || lines[at].contains("Z''")) {
                first = at + 1;
            }
        }
        Arrays.fill(lines, 0, first, "");
        String rows = String.join("", lines);
        Stream.of("\t", ";", ",").filter(rows::contains).findFirst().ifPresent(separator -> {
            int lastBlank = (int) Stream.of(lines).takeWhile(String::isBlank).count() - 1;
            lines[lastBlank] = String.join(separator, ZVIEW_HEADINGS);
        });
    }

    /** From each "Definition=" to the end of its segment. */
    private static void versaStudioTable(String[] lines) {
        String key = "Definition=";
        boolean inside = false;
        for (int at = 0; at < lines.length; at++) {
            String line = lines[at].strip();
            inside = line.startsWith(key) || (inside && !line.startsWith("<"));
            lines[at] = !inside ? "" : line.startsWith(key) ? line.substring(key.length()) : line;
        }
    }
}
