package cellfarm.cli.bench;

import cellfarm.cli.terminal.Table;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;

/** A benchmark's results, for scripts and for people. */
final class Figures {
    private static final String LOST = "lost";
    private final ObjectNode document = Json.MAPPER.createObjectNode();
    private final Table table = new Table("Figure", ">Value");

    Figures add(String name, String label, double value, int decimals) {
        document.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
        table.add(label, Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + decimals + "f", value) : "-");
        return this;
    }

    Figures count(String name, String label, long value) {
        document.put(name, value);
        table.add(label, String.format(Locale.ROOT, "%,d", value));
        return this;
    }

    Figures text(String name, String label, String value) {
        document.put(name, value);
        table.add(label, value);
        return this;
    }

    /** Anything but none fails the command. */
    Figures lost(long samples) {
        return count(LOST, "Samples lost", samples);
    }

    boolean lostNothing() {
        return document.path(LOST).asLong() == 0;
    }

    JsonNode document() {
        return document;
    }

    @Override
    public String toString() {
        return table.toString();
    }
}
