package cellfarm.orchestrator.chamber;

import cellfarm.core.input.BadInputException;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import cellfarm.schema.notice.Notices;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Which temperature a chamber may take, and when. All of it runs under the rack's lock. */
final class SetPoints {
    private SetPoints() {}

    /** Why the chamber, or a cell in it, cannot take the temperature. */
    static Optional<String> objection(Handle sql, Chamber chamber, double temperatureC) {
        Chamber.Setup setup = chamber.setup();
        if (!(temperatureC >= setup.minC() && temperatureC <= setup.maxC())) {
            return Optional.of(
                    outside(temperatureC, "the range of chamber " + chamber.name(), setup.minC(), setup.maxC()));
        }
        return new StayRows(sql)
                .in(chamber.name()).stream()
                        .flatMap(stay -> objection(stay, temperatureC).stream())
                        .findFirst();
    }

    static Optional<String> objection(Stay stay, double temperatureC) {
        return stay.tolerates(temperatureC)
                ? Optional.empty()
                : Optional.of(outside(
                        temperatureC,
                        "the limits of cell " + stay.cellId() + " in chamber " + stay.chamber(),
                        stay.minTemperatureC(),
                        stay.maxTemperatureC()));
    }

    static void check(Handle sql, Chamber chamber, double temperatureC) {
        Optional<String> objection = objection(sql, chamber, temperatureC);
        if (objection.isPresent()) {
            throw new BadInputException(objection.get());
        }
    }

    /** Takes the next temperature if no cell needs the present one: people's requests first, then the oldest claim. */
    static void advance(Handle sql, Chamber chamber) {
        ChamberRows rows = new ChamberRows(sql);
        List<Double> claimsC = new StayRows(sql)
                .in(chamber.name()).stream()
                        .map(Stay::wantedC)
                        .filter(Objects::nonNull)
                        .toList();
        boolean requested = !chamber.requestedC().isEmpty();
        boolean claimed =
                !claimsC.isEmpty() && claimsC.stream().noneMatch(claimC -> claimC.equals(chamber.setPointC()));
        if (chamber.fault() != null
                || !(requested || claimed)
                || !rows.runsBeforeChange(chamber.name()).isEmpty()) {
            return;
        }
        Double nextC = (requested ? chamber.requestedC() : claimsC).get(0);
        // Cells may have been loaded since it was asked for.
        Optional<String> objection = objection(sql, chamber, nextC);
        if (objection.isPresent()) {
            ask(sql, chamber, "refused/" + nextC, "Chamber " + chamber.name() + " cannot go on: " + objection.get());
            return;
        }
        rows.dropRequests(chamber.name(), 1);
        if (!nextC.equals(chamber.setPointC())) {
            begin(sql, chamber, nextC);
        }
    }

    static void begin(Handle sql, Chamber chamber, @Nullable Double setPointC) {
        ChamberRows rows = new ChamberRows(sql);
        String name = chamber.name();
        rows.beginTurn(name, setPointC);
        if (chamber.isManual() && setPointC != null) {
            ask(
                    sql,
                    rows.require(name),
                    "confirm",
                    "Set chamber " + name + " to " + Degrees.text(setPointC)
                            + ". Once it is there, say what it shows: cellfarm chamber confirm " + name
                            + " TEMPERATURE");
        }
    }

    /** Asks a person for something, once in a turn. The notice closes when the turn ends. */
    static void ask(Handle sql, Chamber chamber, String what, String message) {
        Notices.raise(
                sql,
                Notices.Kind.ACTION,
                chamber.occasion("action/" + what),
                message,
                Map.of("chamber", chamber.name()));
    }

    static void trip(Handle sql, Chamber chamber, String fault) {
        if (chamber.fault() != null) {
            return;
        }
        String name = chamber.name();
        new ChamberRows(sql).latch(name, fault);
        Notices.raise(
                sql,
                Notices.Kind.TRIP,
                chamber.occasion("fault"),
                "Chamber " + name + " has a fault, which pauses its runs: " + fault
                        + ". Once it is mended: cellfarm chamber clear " + name,
                Map.of("chamber", name, "reason", fault));
    }

    private static String outside(double temperatureC, String what, double minC, double maxC) {
        return Degrees.text(temperatureC) + " is outside " + what + ", " + Degrees.text(minC) + " to "
                + Degrees.text(maxC);
    }
}
