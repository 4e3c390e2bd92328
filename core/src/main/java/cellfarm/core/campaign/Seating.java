package cellfarm.core.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.regime.Demands;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each temperature its chambers and each cell its channel. */
final class Seating {
    private static final int MOST_TRIES = 20_000;

    /** The conditions that can share chambers. A null temperature is the room. */
    record Need(@Nullable Double temperatureC, boolean steady, List<Condition> conditions) {}

    /** Who sits where so far. Each choice makes a copy, so that the search can go back. */
    record Layout(List<CampaignPlan.Seat> seats, List<CampaignPlan.ChamberUse> chambers) {
        Layout with(List<CampaignPlan.Seat> moreSeats, List<CampaignPlan.ChamberUse> moreChambers) {
            return new Layout(
                    Stream.concat(seats.stream(), moreSeats.stream()).toList(),
                    Stream.concat(chambers.stream(), moreChambers.stream())
                            .distinct()
                            .toList());
        }
    }

    private final Campaign campaign;
    private final Lab lab;
    private final List<Need> needs;
    private final Map<Integer, List<Demands>> demands;
    private int tries;
    private int furthest;

    /** The demands are of all that a condition's cells run, by its number. */
    Seating(Campaign campaign, Lab lab, Map<Integer, List<Demands>> demands) {
        this.campaign = campaign;
        this.lab = lab;
        this.demands = demands;
        this.needs = needsOf(campaign);
    }

    static List<Need> needsOf(Campaign campaign) {
        Map<Need, List<Condition>> groups = new LinkedHashMap<>();
        for (Condition condition : campaign.conditions()) {
            boolean steady = campaign.isSteady(condition);
            groups.computeIfAbsent(new Need(condition.temperatureC(), steady, List.of()), unused -> new ArrayList<>())
                    .add(condition);
        }
        return groups.entrySet().stream()
                .map(group ->
                        new Need(group.getKey().temperatureC(), group.getKey().steady(), group.getValue()))
                .toList();
    }

    Optional<Layout> find() {
        return from(0, new Layout(List.of(), List.of()));
    }

    /** After a search has failed: the need that it could not get past, or empty for the stored cells' channels. */
    Optional<Need> unmet() {
        return furthest < needs.size() ? Optional.of(needs.get(furthest)) : Optional.empty();
    }

    private Optional<Layout> from(int index, Layout layout) {
        furthest = Math.max(furthest, index);
        if (index == needs.size()) {
            return withSharedChannels(layout);
        }
        Need need = needs.get(index);
        if (need.temperatureC() == null) {
            return seat(need, lab.channelsIn(null), null)
                    .flatMap(seats -> from(index + 1, layout.with(seats, List.of())));
        }
        long wanted = need.conditions().stream().filter(Condition::keepsChannel).count() * campaign.replicates();
        List<Lab.Chamber> free = lab.chambers().stream()
                .filter(chamber -> suits(chamber, need.temperatureC(), need.steady()))
                .filter(chamber ->
                        layout.chambers().stream().noneMatch(use -> use.name().equals(chamber.name())))
                .filter(chamber ->
                        wanted == 0 || !lab.channelsIn(chamber.name()).isEmpty())
                // The smallest that is large enough, and failing that the largest.
                .sorted(Comparator.comparingLong(chamber -> {
                    int size = lab.channelsIn(chamber.name()).size();
                    return size >= wanted ? size : Integer.MAX_VALUE - size;
                }))
                .toList();
        return choose(index, layout, List.of(), free);
    }

    /** Adds chambers to those chosen until they seat the need, and goes on to the next need. */
    private Optional<Layout> choose(int index, Layout layout, List<Lab.Chamber> chosen, List<Lab.Chamber> rest) {
        Need need = needs.get(index);
        for (int at = 0; at < rest.size() && tries++ < MOST_TRIES; at++) {
            List<Lab.Chamber> more =
                    Stream.concat(chosen.stream(), Stream.of(rest.get(at))).toList();
            Optional<List<CampaignPlan.Seat>> seats = seat(
                    need,
                    more.stream()
                            .flatMap(chamber -> lab.channelsIn(chamber.name()).stream())
                            .toList(),
                    more.get(0).name());
            List<CampaignPlan.ChamberUse> uses = more.stream()
                    .map(chamber -> new CampaignPlan.ChamberUse(
                            chamber.name(), requireNonNull(need.temperatureC()), need.steady()))
                    .toList();
            Optional<Layout> whole = seats.isPresent()
                    ? from(index + 1, layout.with(seats.get(), uses))
                    : choose(index, layout, more, rest.subList(at + 1, rest.size()));
            if (whole.isPresent()) {
                return whole;
            }
        }
        return Optional.empty();
    }

    private boolean suits(Lab.Chamber chamber, double temperatureC, boolean steady) {
        double otherC =
                steady ? temperatureC : requireNonNull(campaign.reference().temperatureC());
        return chamber.minC() <= Math.min(temperatureC, otherC)
                && chamber.maxC() >= Math.max(temperatureC, otherC)
                && (chamber.steadyC() == null || (steady && chamber.steadyC() == temperatureC));
    }

    /** Stored cells get the chamber only; their channels are shared out last. */
    private Optional<List<CampaignPlan.Seat>> seat(Need need, List<Lab.Channel> channels, @Nullable String shelf) {
        List<Lab.Channel> free = new ArrayList<>(channels);
        List<CampaignPlan.Seat> seats = new ArrayList<>();
        // The choosiest first, and like conditions in turn, so that each is spread along the rack.
        Map<Long, List<Condition>> byChoice = need.conditions().stream()
                .collect(Collectors.groupingBy(
                        condition -> channels.stream()
                                .filter(channel -> runs(channel, condition))
                                .count(),
                        TreeMap::new,
                        Collectors.toList()));
        for (List<Condition> conditions : byChoice.values()) {
            Map<Integer, List<Lab.Channel>> given = new HashMap<>();
            for (int turn = 0; turn < conditions.size() * campaign.replicates(); turn++) {
                Condition condition = conditions.get(turn % conditions.size());
                String cell = campaign.cellsOf(condition).get(turn / conditions.size());
                if (!condition.keepsChannel()) {
                    seats.add(new CampaignPlan.Seat(cell, condition.number(), "", shelf, false));
                    continue;
                }
                List<Lab.Channel> siblings = given.computeIfAbsent(condition.number(), unused -> new ArrayList<>());
                Optional<Lab.Channel> best = free.stream()
                        .filter(channel -> runs(channel, condition))
                        .min(preference(cell, siblings));
                if (best.isEmpty()) {
                    return Optional.empty();
                }
                free.remove(best.get());
                siblings.add(best.get());
                seats.add(new CampaignPlan.Seat(
                        cell, condition.number(), best.get().name(), best.get().chamber(), true));
            }
        }
        return Optional.of(seats);
    }

    /** Where the cell already is; else away from its replicates' chambers and computers; and an empty channel if one is. */
    private static Comparator<Lab.Channel> preference(String cell, List<Lab.Channel> siblings) {
        return Comparator.comparing((Lab.Channel channel) -> !cell.equals(channel.cell()))
                .thenComparingLong(channel -> siblings.stream()
                        .filter(sibling -> Objects.equals(sibling.chamber(), channel.chamber()))
                        .count())
                .thenComparingLong(channel -> siblings.stream()
                        .filter(sibling -> sibling.agent().equals(channel.agent()))
                        .count())
                .thenComparing(channel -> channel.cell() != null);
    }

    /** Reference channels: in a chamber that stays at the reference temperature, or else in the room. */
    private Optional<Layout> withSharedChannels(Layout layout) {
        List<Condition> stored = campaign.conditions().stream()
                .filter(condition -> !condition.keepsChannel())
                .toList();
        if (stored.isEmpty()) {
            return Optional.of(layout);
        }
        Double referenceC = campaign.reference().temperatureC();
        Set<String> held =
                layout.seats().stream().map(CampaignPlan.Seat::channel).collect(Collectors.toSet());
        Function<@Nullable String, List<Lab.Channel>> freeIn = chamber -> lab.channelsIn(chamber).stream()
                .filter(channel -> !held.contains(channel.name()))
                .filter(channel -> stored.stream().allMatch(condition -> runs(channel, condition)))
                .sorted(Comparator.comparing(
                        channel -> channel.cell() != null && !campaign.cells().contains(channel.cell())))
                .toList();
        Optional<CampaignPlan.ChamberUse> chamber = referenceC == null
                ? Optional.empty()
                : lab.chambers().stream()
                        .filter(one -> suits(one, referenceC, true)
                                && !freeIn.apply(one.name()).isEmpty())
                        .map(one -> new CampaignPlan.ChamberUse(one.name(), referenceC, true))
                        .filter(use -> layout.chambers().stream()
                                .allMatch(other ->
                                        other.equals(use) || !other.name().equals(use.name())))
                        .max(Comparator.comparingInt(
                                use -> freeIn.apply(use.name()).size()));
        List<Lab.Channel> channels =
                chamber.isPresent() ? freeIn.apply(chamber.get().name()) : freeIn.apply(null);
        if (channels.isEmpty()) {
            return Optional.empty();
        }
        // Replicates take consecutive channels, so with as many channels as replicates each sees every condition once.
        List<String> order = stored.stream()
                .flatMap(condition -> campaign.cellsOf(condition).stream())
                .toList();
        List<CampaignPlan.Seat> seats = layout.seats().stream()
                .map(seat -> seat.keepsChannel()
                        ? seat
                        : new CampaignPlan.Seat(
                                seat.cell(),
                                seat.condition(),
                                channels.get(order.indexOf(seat.cell()) % channels.size())
                                        .name(),
                                seat.chamber(),
                                false))
                .toList();
        return Optional.of(new Layout(seats, layout.chambers())
                .with(List.of(), chamber.stream().toList()));
    }

    private boolean runs(Lab.Channel channel, Condition condition) {
        return requireNonNull(demands.get(condition.number())).stream()
                .allMatch(one -> channel.capabilities().shortfall(one).isEmpty());
    }
}
