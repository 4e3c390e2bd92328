package cellfarm.cli.lot;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Does what the station says, with a scanner's codes alone, and knows nothing of what is wrong with any cell. */
final class SimulatedOperator {
    private final LotClient lot;
    private final SimulatedLab lab;
    private final Consumer<String> remarks;
    /** Where each cell first sat, which is the best place for its second reading. */
    private final Map<String, String> homes = new HashMap<>();
    /** The channel that a cell is to be moved away from. */
    private final Map<String, String> suspects = new HashMap<>();

    SimulatedOperator(LotClient lot, SimulatedLab lab, Consumer<String> remarks) {
        this.lot = lot;
        this.lab = lab;
        this.remarks = remarks;
    }

    /** One walk along the rack. Returns the station as it was found. */
    JsonNode round() {
        JsonNode station = lot.get("/station");
        Set<String> wanted = new LinkedHashSet<>();
        List<String> open = new ArrayList<>();
        for (JsonNode bay : station.path("channels")) {
            String channel = bay.path("channel").asText();
            switch (bay.path("state").asText()) {
                case "flagged" -> {
                    remarks.accept(bay.path("instruction").asText());
                    lab.soil(channel, 0);
                    lot.mend(channel);
                }
                case "reseat" -> {
                    if (bay.path("instruction").asText().contains("no longer shows")) {
                        // A simulated channel outruns its own reports.
                        continue;
                    }
                    wanted.add(bay.path("serial").asText());
                    suspects.put(bay.path("serial").asText(), channel);
                    open.add(channel);
                }
                case "free", "unload" -> open.add(channel);
                default -> {}
            }
        }
        station.path("to_load").forEach(serial -> wanted.add(serial.asText()));
        boolean idle = station.at("/progress/testing").asInt() == 0;
        if (idle && wanted.isEmpty() && station.hasNonNull("next_due_at")) {
            remarks.accept("The cells wait on the shelf for their second reading.");
            lab.waitFor(Duration.between(
                            lab.now(), Instant.parse(station.path("next_due_at").asText()))
                    .plusHours(2));
        }
        load(open, wanted, idle);
        return station;
    }

    private void load(List<String> open, Set<String> wanted, boolean idle) {
        boolean loaded = false;
        for (String channel : open) {
            Optional<String> serial = wanted.stream()
                    .filter(candidate -> suits(candidate, channel))
                    .findFirst();
            if (serial.isPresent()) {
                wanted.remove(serial.get());
                load(serial.get(), channel);
                loaded = true;
            }
        }
        if (idle && !loaded && !open.isEmpty() && !wanted.isEmpty()) {
            load(wanted.iterator().next(), open.get(0));
        }
    }

    private boolean suits(String serial, String channel) {
        return suspects.containsKey(serial)
                ? !suspects.get(serial).equals(channel)
                : homes.getOrDefault(serial, channel).equals(channel);
    }

    private void load(String serial, String channel) {
        JsonNode cell = lot.cell(serial);
        if (!cell.path("state").asText().equals("to_load")) {
            return;
        }
        if (cell.hasNonNull("due_at")) {
            lab.catchUp(channel, Instant.parse(cell.path("due_at").asText()));
        }
        lab.put(serial, channel);
        if (lot.scan(channel, serial).path("outcome").asText().equals("started")) {
            homes.putIfAbsent(serial, channel);
            suspects.remove(serial);
        }
    }
}
