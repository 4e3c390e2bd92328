package cellfarm.orchestrator.chamber;

import cellfarm.core.message.ChannelStatus;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import cellfarm.schema.chamber.Stay;
import cellfarm.schema.chamber.StayRows;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** A chamber as the API shows it. */
public record ChamberView(
        String name,
        @JsonUnwrapped Chamber.Setup setup,
        List<String> channels,
        State state,
        String reason,
        @Nullable Double setPointC,
        @Nullable Double temperatureC,
        @Nullable Instant readAt,
        List<Double> nextC,
        List<Long> waitsForRuns,
        List<Cell> cells) {
    /** What it is doing. */
    public enum State {
        UNSET,
        CHANGING,
        CONFIRMING,
        HOLDING,
        /** Its latest readings have failed, though not yet for long. */
        SILENT,
        FAULT
    }

    /** A cell in it, with its own sensor's temperature. */
    public record Cell(
            String cell,
            @Nullable String channel,
            @Nullable Double wantedC,
            @Nullable Double temperatureC,
            Stay.State state,
            String reason) {}

    static ChamberView of(Handle sql, Chamber chamber, Map<String, ChannelStatus> heard) {
        List<Stay> stays = new StayRows(sql).in(chamber.name());
        List<Double> nextC = Stream.concat(
                        chamber.requestedC().stream(),
                        stays.stream()
                                .filter(stay -> stay.state() == Stay.State.WAITING)
                                .map(Stay::wantedC)
                                .filter(Objects::nonNull)
                                .distinct())
                .toList();
        return new ChamberView(
                chamber.name(),
                chamber.setup(),
                chamber.channels(),
                stateOf(chamber),
                chamber.fault() != null
                        ? chamber.fault()
                        : Objects.requireNonNullElse(chamber.watch().failure(), ""),
                chamber.setPointC(),
                chamber.temperatureC(),
                chamber.readAt(),
                nextC,
                nextC.isEmpty() ? List.of() : new ChamberRows(sql).runsBeforeChange(chamber.name()),
                stays.stream()
                        .sorted(Comparator.comparing(Stay::cellId))
                        .map(stay -> cell(stay, heard))
                        .toList());
    }

    private static Cell cell(Stay stay, Map<String, ChannelStatus> heard) {
        ChannelStatus status = stay.channel() == null ? null : heard.get(stay.channel());
        return new Cell(
                stay.cellId(),
                stay.channel(),
                stay.wantedC(),
                status == null ? null : status.temperatureC(),
                stay.state(),
                stay.reason());
    }

    private static State stateOf(Chamber chamber) {
        if (chamber.fault() != null) {
            return State.FAULT;
        }
        if (chamber.watch().failure() != null) {
            return State.SILENT;
        }
        if (chamber.setPointC() == null) {
            return State.UNSET;
        }
        return chamber.arrivedAt() != null ? State.HOLDING : chamber.isManual() ? State.CONFIRMING : State.CHANGING;
    }
}
