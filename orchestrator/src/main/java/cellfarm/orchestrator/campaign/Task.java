package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNullElse;

import cellfarm.core.message.Json;
import cellfarm.schema.campaign.Member;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something for a person to do with a cell.
 *
 * @param id changes with all that the task says, so that a confirmation of an old list is refused
 * @param channel to load it on; otherwise the one to take it off
 * @param chamber to store it in; otherwise the one to take it from
 */
public record Task(
        String id,
        Kind kind,
        String cell,
        @Nullable String channel,
        @Nullable String chamber,
        String text) {
    /** In the order of work: a channel is emptied before it is filled. */
    public enum Kind {
        REMOVE,
        STORE,
        LOAD
    }

    static List<Task> of(Course course, Instant now) {
        List<Task> tasks = new ArrayList<>();
        for (Member member : course.members()) {
            if (member.spell() != null || member.cleared() || member.held()) {
                continue;
            }
            if (member.stage().hasEnded() && (member.onChannel() != null || member.shelved())) {
                String chamber = member.onChannel() == null ? member.chamber() : null;
                tasks.add(task(
                        Kind.REMOVE,
                        member,
                        member.onChannel(),
                        chamber,
                        "Take " + member.cellId() + from(member) + ": it is " + Json.nameOf(member.stage())));
            } else if (member.belongsInStorage() && !member.shelved()) {
                tasks.add(task(
                        Kind.STORE,
                        member,
                        member.onChannel(),
                        member.chamber(),
                        (member.onChannel() == null
                                        ? "Store " + member.cellId()
                                        : "Take " + member.cellId() + from(member) + " and store it")
                                + " in " + nameOf(member.chamber())));
            }
        }
        Set<String> leaving = tasks.stream().map(Task::cell).collect(Collectors.toSet());
        Set<String> taken = course.members().stream()
                .filter(member -> member.isOnItsChannel() && !member.cleared() && !leaving.contains(member.cellId()))
                .map(Member::channel)
                .collect(Collectors.toCollection(HashSet::new));
        List<Member> waiting = course.members().stream()
                .filter(member -> !course.isPaused() && wantsChannel(course, member, now) && !member.occupantBusy())
                .sorted(Comparator.comparing(
                        member -> requireNonNullElse(member.dueAt(course.campaign()), Instant.MIN)))
                .toList();
        for (Member member : waiting) {
            if (taken.add(member.channel())) {
                tasks.add(load(member, leaving));
            }
        }
        tasks.sort(Comparator.comparing(Task::kind));
        return tasks;
    }

    static boolean wantsChannel(Course course, Member member, Instant now) {
        if (member.stage().hasEnded() || member.held() || member.isOnItsChannel()) {
            return false;
        }
        Instant dueAt = member.dueAt(course.campaign());
        return member.belongsInStorage() ? dueAt != null && !dueAt.isAfter(now) : member.spell() == null;
    }

    static String nameOf(@Nullable String chamber) {
        return chamber == null ? "the room" : "chamber " + chamber;
    }

    private static Task load(Member member, Set<String> leaving) {
        boolean isPlaced = member.onChannel() != null || member.shelved();
        return task(
                Kind.LOAD,
                member,
                member.channel(),
                member.shelved() ? member.chamber() : null,
                (isPlaced ? "Take " + member.cellId() + from(member) + " and load it" : "Load " + member.cellId())
                        + " on channel " + member.channel()
                        + (member.channelChamber() == null ? "" : " in " + nameOf(member.channelChamber()))
                        + (member.occupant() == null || leaving.contains(member.occupant())
                                ? ""
                                : ", in place of " + member.occupant()));
    }

    private static String from(Member member) {
        if (member.onChannel() != null) {
            return " off channel " + member.onChannel();
        }
        return member.chamber() == null ? " out of storage" : " out of " + nameOf(member.chamber());
    }

    private static Task task(
            Kind kind, Member member, @Nullable String channel, @Nullable String chamber, String text) {
        String place = kind == Kind.LOAD ? channel : chamber;
        String id = String.join(
                "/",
                Json.nameOf(kind),
                member.cellId(),
                Integer.toString(member.round()),
                requireNonNullElse(place, ""));
        return new Task(id, kind, member.cellId(), channel, chamber, text + ".");
    }
}
