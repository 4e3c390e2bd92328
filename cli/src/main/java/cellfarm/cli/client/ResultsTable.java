package cellfarm.cli.client;

import cellfarm.cli.terminal.Table;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Runs and their results, for people. */
public final class ResultsTable {
    private ResultsTable() {}

    /** A row for each run of the API, and below them whatever needs explaining. */
    public static String of(List<JsonNode> runs) {
        Table table = new Table(
                ">Run",
                "Cell",
                "Channel",
                "State",
                ">Capacity Ah",
                ">Energy Wh",
                ">SoH %",
                ">Ah eff %",
                ">Wh eff %",
                ">SoC %",
                ">|Z| mΩ",
                ">at Hz",
                ">Samples",
                ">Gaps");
        List<String> notes = new ArrayList<>();
        for (JsonNode run : runs) {
            JsonNode point = nearestKilohertz(run);
            table.add(
                    run.path("id").asText(),
                    run.path("cell").asText(),
                    run.path("channel").asText("-"),
                    run.path("state").asText(),
                    withSigma(run.at("/indicators/capacity_ah")),
                    number(run, "energy_wh", 1, 2),
                    number(run, "soh_pct", 1, 1),
                    number(run, "coulombic_efficiency", 100, 1),
                    number(run, "energy_efficiency", 100, 1),
                    number(run, "soc_pct", 1, 1),
                    point.isMissingNode()
                            ? "-"
                            : Table.number(
                                    1000
                                            * Math.hypot(
                                                    point.path("real_ohm").asDouble(),
                                                    point.path("imag_ohm").asDouble()),
                                    3),
                    number(point, "frequency_hz", 1, 0),
                    run.path("samples").asText(),
                    run.path("gaps").asText());
            notes.addAll(notes(run));
        }
        notes.add(0, table.toString());
        return String.join(System.lineSeparator(), notes);
    }

    /** One run in full: every result with its uncertainty and method, and its spectrum. */
    static String detail(JsonNode run) {
        List<String> parts = new ArrayList<>();
        parts.add(plain(String.format(
                Locale.ROOT,
                "Run %s: %s on cell %s, channel %s: %s",
                run.path("id"),
                run.path("regime").asText(),
                run.path("cell").asText(),
                run.path("channel").asText("-"),
                run.path("state").asText())));
        parts.add(String.format(
                Locale.ROOT,
                "%s h, %s samples, %s gaps, %s Ah in, %s Ah out",
                number(run, "test_time_s", 1 / 3600.0, 2),
                run.path("samples"),
                run.path("gaps"),
                number(run, "charge_ah", 1, 4),
                number(run, "discharge_ah", 1, 4)));
        parts.addAll(notes(run));
        Table results = new Table("Result", ">Value ± 1σ", "Method");
        run.path("indicators")
                .properties()
                .forEach(result -> results.add(
                        result.getKey(),
                        withSigma(result.getValue()),
                        result.getValue().path("method").asText()));
        if (!run.path("indicators").isEmpty()) {
            parts.addAll(List.of("", results.toString()));
        }
        parts.addAll(SpectrumText.of(run));
        return String.join(System.lineSeparator(), parts);
    }

    static String number(JsonNode parent, String name, double factor, int decimals) {
        return Table.number(parent.hasNonNull(name) ? parent.path(name).asDouble() * factor : null, decimals);
    }

    /** Users' text must not steer the terminal. */
    static String plain(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    private static List<String> notes(JsonNode run) {
        List<String> notes = new ArrayList<>(List.of(run.path("reason").asText()));
        run.path("analysis_failures").forEach(failure -> notes.add("analysis failed: " + failure.asText()));
        run.at("/spectrum/warnings").forEach(warning -> notes.add("spectrum: " + warning.asText()));
        if (run.path("analysis_pending").asInt() > 0) {
            notes.add("more results are being computed");
        }
        return notes.stream()
                .filter(note -> !note.isEmpty())
                .map(note -> plain("Run " + run.path("id") + ": " + note))
                .toList();
    }

    /** The uncertainty to one digit, or two when the first is a 1, and the value to match. */
    private static String withSigma(JsonNode indicator) {
        if (indicator.isMissingNode()) {
            return "-";
        }
        double sigma = indicator.path("sigma").asDouble();
        int decimals = sigma > 0 ? (int) Math.min(6, Math.max(0, -Math.floor(Math.log10(sigma / 2)))) : 3;
        return number(indicator, "value", 1, decimals) + " ± " + Table.number(sigma, decimals);
    }

    /** Data sheets give the resistance at 1 kHz. */
    private static JsonNode nearestKilohertz(JsonNode run) {
        return run.path("points")
                .valueStream()
                .min(Comparator.comparingDouble(
                        point -> Math.abs(Math.log(point.path("frequency_hz").asDouble() / 1000))))
                .orElse(Json.MAPPER.missingNode());
    }
}
