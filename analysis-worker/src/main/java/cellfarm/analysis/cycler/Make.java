package cellfarm.analysis.cycler;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The maker of a file's cycler, as its header or preamble shows. Only the name depends on it. */
enum Make {
    BDF("test time / |test_time_(milli)?second"),
    BIOLOGIC("(ec|bt)-lab ascii|\\|(<?ewe>?|ecell)/v"),
    BASYTEC("basytec|~time\\["),
    NOVONIX("novonix|\\|run time \\(h\\)"),
    LANDT("date_time_iso_string|landt|nominal capacity used to define|\\|specap"),
    MACCOR("\\|dpt time|rec#"),
    NEWARE("datapoint\\||record id|dchg\\. ?cap|relative time\\(h:min|数据序号"),
    ARBIN("data[_ ]point\\||charge[_ ]capacity.*dv/dt|test_time\\(s\\)"),
    BITRODE("exclude\\|.*\\|loop\\||bitrode|\\|loop counter"),
    TABLE("");

    private final Pattern mark;

    Make(String mark) {
        this.mark = Pattern.compile(mark, Pattern.CASE_INSENSITIVE);
    }

    static Make of(Layout layout) {
        String beginning = layout.grid.firstRows().stream()
                .filter(row -> row.line() <= layout.header.line())
                .map(row -> String.join("|", row.cells()))
                .collect(Collectors.joining("\n"));
        return Stream.of(values())
                .filter(make -> make.mark.matcher(beginning).find())
                .findFirst()
                .orElse(TABLE);
    }
}
