package cellfarm.cli.client;

import cellfarm.cli.terminal.Table;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A stored spectrum with its verdict, relaxation times and circuits, for people. */
final class SpectrumText {
    private SpectrumText() {}

    /** The lines for a run of the API; none when it has no points. */
    static List<String> of(JsonNode run) {
        List<String> lines = new ArrayList<>();
        if (run.path("points").isEmpty()) {
            return lines;
        }
        JsonNode spectrum = run.path("spectrum");
        lines.addAll(List.of("", heading(spectrum), points(run.path("points")), "", verdict(spectrum)));
        if (spectrum.hasNonNull("distortion")) {
            JsonNode distortion = spectrum.path("distortion");
            lines.add("Distortion, at worst: %s %% even, %s %% odd, beside %s %% noise"
                    .formatted(
                            ResultsTable.number(distortion, "even_pct", 1, 2),
                            ResultsTable.number(distortion, "odd_pct", 1, 2),
                            ResultsTable.number(distortion, "noise_pct", 1, 2)));
        }
        if (!spectrum.path("peaks").isEmpty()) {
            lines.addAll(List.of("", peaks(spectrum.path("peaks"))));
        }
        spectrum.path("fits").forEach(fit -> lines.addAll(fit(fit)));
        if (spectrum.hasNonNull("previous_step_count")) {
            lines.addAll(List.of(
                    "",
                    "The spectrum before: cellfarm status %s --step %s"
                            .formatted(run.path("id"), spectrum.path("previous_step_count"))));
        }
        return lines;
    }

    private static String heading(JsonNode spectrum) {
        return "Spectrum of step %s, by %s, at %s V%s%s"
                .formatted(
                        spectrum.path("step_count"),
                        spectrum.path("excitation").asText().replace("prbs", "PRBS"),
                        ResultsTable.number(spectrum, "voltage_v", 1, 3),
                        spectrum.hasNonNull("temperature_c")
                                ? " and " + ResultsTable.number(spectrum, "temperature_c", 1, 1) + " °C"
                                : "",
                        spectrum.hasNonNull("lead_correction_id") ? ", corrected for the leads" : "");
    }

    private static String points(JsonNode points) {
        Table table = new Table(">Frequency Hz", ">Real mΩ", ">Imaginary mΩ", ">1σ mΩ", "");
        for (JsonNode point : points) {
            table.add(
                    digits(point.path("frequency_hz").asDouble(), 5),
                    ResultsTable.number(point, "real_ohm", 1000, 4),
                    ResultsTable.number(point, "imag_ohm", 1000, 4),
                    ResultsTable.number(point, "sigma_ohm", 1000, 4),
                    point.path("undersampled").asBoolean() ? "undersampled" : "");
        }
        return table.toString();
    }

    private static String verdict(JsonNode spectrum) {
        JsonNode verdict = spectrum.path("kramers_kronig");
        if (!verdict.isObject()) {
            return "Kramers-Kronig: too few frequencies to judge";
        }
        return "Kramers-Kronig: %s, largest residual %s %%"
                .formatted(
                        verdict.path("valid").asBoolean() ? "valid" : "NOT VALID",
                        ResultsTable.number(verdict, "max_residual", 100, 2));
    }

    private static String peaks(JsonNode peaks) {
        Table table = new Table(">Relaxation time s", ">Resistance mΩ", "");
        for (JsonNode peak : peaks) {
            table.add(
                    digits(peak.path("tau_s").asDouble(), 3),
                    digits(1000 * peak.path("resistance_ohm").asDouble(), 3),
                    peak.path("in_band").asBoolean() ? "" : "outside the band");
        }
        return table.toString();
    }

    private static List<String> fit(JsonNode fit) {
        Table table = new Table("Parameter", ">Value", ">± 1σ", "Unit", "");
        for (JsonNode parameter : fit.path("parameters")) {
            table.add(
                    parameter.path("name").asText(),
                    digits(parameter.path("value").asDouble(), 4),
                    digits(parameter.path("stderr").asDouble(), 2),
                    parameter.path("unit").asText(),
                    parameter.path("determined").asBoolean() ? "" : "not determined");
        }
        String title = "Circuit %s (%s), %s %% rms"
                .formatted(
                        fit.path("circuit").asText(),
                        fit.path("name").asText(),
                        ResultsTable.number(fit, "rms_residual", 100, 2));
        return List.of("", title, table.toString());
    }

    private static String digits(double value, int digits) {
        return String.format(Locale.ROOT, "%." + digits + "g", value);
    }
}
