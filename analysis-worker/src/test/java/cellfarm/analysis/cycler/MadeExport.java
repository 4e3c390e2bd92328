package cellfarm.analysis.cycler;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Three cycles of rest, charge, rest and discharge that run past midnight, written in any layout. */
final class MadeExport {
    static final int CYCLES = 3;
    static final double CHARGE_AH = 2;
    static final double DISCHARGE_AH = 1.5;
    static final double DURATION_S = CYCLES * 6600;
    static final int ROWS = CYCLES * 114;
    private static final Instant START = Instant.parse("2024-03-12T21:00:00Z");
    private static final double[][] STEPS_A_S = {{0, 600}, {2, 3600}, {0, 600}, {-3, 1800}};
    private static final Pattern FIELD = Pattern.compile("\\{([^}]+)}");
    private static final Pattern SCALED = Pattern.compile("([^*/]+)(?:([*/])(.+))?");

    private final Map<String, Double> values = new HashMap<>();
    private final StringBuilder text = new StringBuilder();
    private final List<String> layout;

    private MadeExport(List<String> layout) {
        this.layout = layout;
    }

    static String of(List<String> layout) {
        MadeExport export = new MadeExport(layout);
        layout.stream()
                .filter(line -> !line.matches("(cycle|step|row)>.*"))
                .forEach(line -> export.text.append(line).append('\n'));
        for (int cycle = 1; cycle <= CYCLES; cycle++) {
            export.values.keySet().removeIf(name -> name.startsWith("cycle"));
            export.values.put("cycle", (double) cycle);
            export.write("cycle>");
            for (int step = 0; step < STEPS_A_S.length; step++) {
                export.step(step + 1, STEPS_A_S[step][0], STEPS_A_S[step][1]);
            }
        }
        return export.text.toString().replace('⇥', '\t');
    }

    private void step(int step, double currentA, double durationS) {
        values.keySet().removeIf(name -> name.matches("(?i).*step.*") || (name.startsWith("half") && currentA != 0));
        values.putAll(Map.of("step", (double) step, "A", currentA, "|A|", Math.abs(currentA)));
        write("step>");
        for (int timeS = 0; timeS <= durationS; timeS += 60) {
            double movedAh = timeS == 0 ? 0 : currentA / 60;
            double voltageV = 3.4 + 0.2 * (get("netAh") + movedAh) + 0.05 * currentA;
            count("Ah", movedAh);
            count("Wh", movedAh * (voltageV - 0.1 * movedAh));
            add("n", 1);
            add("t", timeS == 0 ? 0 : 60);
            values.putAll(Map.of("ts", (double) timeS, "V", voltageV, "heldAh", 0.2 + get("netAh")));
            values.put("unix", START.getEpochSecond() + get("t"));
            values.put("serial", 25_569 + get("unix") / 86_400);
            write("row>");
        }
    }

    private void count(String unit, double moved) {
        List.of("net", "signedStep").forEach(name -> add(name + unit, moved));
        add("step" + unit, Math.abs(moved));
        if (get("A") != 0) {
            String way = get("A") > 0 ? "In" : "Out";
            List.of(way.toLowerCase(Locale.ROOT), "cycle" + way, "half" + way, "step" + way)
                    .forEach(name -> add(name + unit, Math.abs(moved)));
        }
    }

    private void add(String name, double amount) {
        values.merge(name, amount, Double::sum);
    }

    private double get(String name) {
        return values.getOrDefault(name, 0.0);
    }

    private void write(String level) {
        layout.stream()
                .filter(line -> line.startsWith(level))
                .forEach(line -> text.append(
                                FIELD.matcher(line.substring(level.length())).replaceAll(field -> fill(field.group(1))))
                        .append('\n'));
    }

    private String fill(String field) {
        String[] words = field.split(" ", 2);
        if (words.length == 1) {
            return field.matches("step(In|Out)Ah") && !values.containsKey(field) ? "" : number(field);
        }
        long timeS = (long) get(words[1]);
        String clock = String.format(Locale.ROOT, "%02d:%02d:%02d", timeS / 3600, timeS / 60 % 60, timeS % 60);
        return switch (words[0]) {
            case "clock" -> clock;
            case "days" -> "  0d " + clock + ".00";
            case "date" ->
                DateTimeFormatter.ofPattern(words[1], Locale.US)
                        .format(START.plusSeconds((long) get("t")).atOffset(ZoneOffset.UTC));
            default -> field.split(" ", -1)[get("A") == 0 ? 0 : get("A") > 0 ? 1 : 2];
        };
    }

    private String number(String field) {
        Matcher parts = SCALED.matcher(field);
        parts.matches();
        double factor = parts.group(2) == null ? 1 : Double.parseDouble(parts.group(3));
        double value = get(parts.group(1)) * ("/".equals(parts.group(2)) ? 1 / factor : factor) + 0.0;
        return String.format(Locale.ROOT, "%.9f", value).replaceFirst("\\.?0+$", "");
    }
}
