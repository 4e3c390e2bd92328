package cellfarm.core.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.Limits;
import cellfarm.core.input.Problem;
import cellfarm.core.input.Problems;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Capabilities;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.DryRunner;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.units.Dimension;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tries a campaign's regimes on a simulated cell, and fits the campaign into a lab. Refusals name the file's lines. */
public final class Planner {
    /** The temperature at which regimes are tried. */
    private static final double TRIED_AT_C = 25;

    private static final double CHAMBER_WANDERS_K = 1;
    private static final Capabilities ANYTHING = new Capabilities("any", 2, 1e9, 1e9, 1e9);

    private final Campaign campaign;
    private final DryRunner dryRunner;
    private final Problems problems;
    private final Set<Problem> warnings = new LinkedHashSet<>();
    private final Map<RegimeSource, Forecast> tried = new HashMap<>();
    private final Map<Integer, List<Demands>> demands = new HashMap<>();

    public Planner(String fileName, Campaign campaign, DryRunner dryRunner) {
        this.campaign = campaign;
        this.dryRunner = dryRunner;
        this.problems = new Problems(fileName);
        campaign.conditions().forEach(condition -> demands.put(condition.number(), demandsOf(campaign, condition)));
    }

    /** Of every regime that the condition's cells run. */
    public static List<Demands> demandsOf(Campaign campaign, Condition condition) {
        return Stream.concat(Stream.of(campaign.reference().test()), condition.procedures().stream())
                .map(procedure ->
                        Demands.of(RegimeReader.read(procedure.source(), campaign.cellType()), campaign.cellType()))
                .toList();
    }

    /** Without a lab, for one that has just what the campaign needs. */
    public CampaignPlan plan(@Nullable Lab lab) {
        Forecast reference = forecast(
                campaign.reference().test(), campaign.reference().test().source(), DryRunner.USUAL_SOC);
        List<CampaignPlan.Effort> efforts = campaign.conditions().stream()
                .map(condition -> effort(condition, reference))
                .toList();
        Lab chosen = lab == null ? idealLab() : allowedPartOf(lab);
        Seating seating = new Seating(campaign, chosen, demands);
        Optional<Seating.Layout> found = seating.find();
        if (found.isEmpty()) {
            explain(seating.unmet(), chosen);
        }
        problems.throwIfAny();
        Seating.Layout layout = found.orElseThrow();
        List<CampaignPlan.Seat> seats = layout.seats().stream()
                .sorted(Comparator.comparingInt(seat -> campaign.cells().indexOf(seat.cell())))
                .toList();
        warnOfDesign(seats, chosen);
        boolean bounded = efforts.stream().allMatch(effort -> effort.mostRounds() != null);
        return new CampaignPlan(
                campaign.name(),
                campaign.cellType().name(),
                lab == null,
                efforts,
                seats,
                layout.chambers(),
                channelCount(seats, true),
                channelCount(seats, false),
                reference.durationS(),
                efforts.stream().mapToDouble(CampaignPlan.Effort::roundS).max().orElseThrow(),
                efforts.stream()
                        .mapToLong(effort -> effort.cells() * effort.roundBytes())
                        .sum(),
                bounded ? reference.durationS() + longestS(efforts, seats) : null,
                bounded ? mostBytes(efforts, reference) : null,
                List.copyOf(warnings));
    }

    private CampaignPlan.Effort effort(Condition condition, Forecast reference) {
        Bout round = Bout.left(campaign, Bout.NONE, Bout.NONE);
        List<Forecast> runs = new ArrayList<>(List.of(reference));
        if (condition.preparation() != null) {
            runs.add(forecast(condition.preparation(), condition.preparation().source(), reference.finalSoc()));
        }
        long cycles = 0;
        double stressS = round.timeS();
        if (condition.stress() != null) {
            Forecast stress = forecast(condition.stress(), condition.stress().lasting(round), reference.finalSoc());
            runs.add(stress);
            cycles = condition.cycles() ? stress.cycles() : 0;
            stressS = stress.durationS();
            checkHeating(condition, stress);
        }
        Campaign.Retirement retire = campaign.retire();
        double rounds = Math.min(
                retire.cycles() == null || cycles == 0 ? Double.POSITIVE_INFINITY : (double) retire.cycles() / cycles,
                retire.timeS() == null ? Double.POSITIVE_INFINITY : retire.timeS() / stressS);
        return new CampaignPlan.Effort(
                condition.number(),
                condition.name(),
                campaign.replicates(),
                cycles,
                runs.stream().mapToDouble(Forecast::durationS).sum() + (condition.keepsChannel() ? 0 : stressS),
                runs.stream().mapToLong(Forecast::storageBytes).sum(),
                Double.isFinite(rounds) ? (int) Math.ceil(rounds - 1e-3) : null,
                runs.stream().mapToDouble(Forecast::peakCurrentA).max().orElseThrow());
    }

    private Forecast forecast(Procedure procedure, RegimeSource source, double soc) {
        Forecast forecast =
                tried.computeIfAbsent(source, unused -> dryRunner.check(source, campaign.cellType(), null, soc));
        forecast.problems().stream().map(procedure::inCampaign).forEach(one -> problems.add(one.line(), one.message()));
        forecast.warnings().stream().map(procedure::inCampaign).forEach(warnings::add);
        return forecast;
    }

    private void checkHeating(Condition condition, Forecast stress) {
        if (condition.temperatureC() == null || !condition.cycles() || !stress.valid()) {
            return;
        }
        Limits limits = RegimeReader.read(requireNonNull(condition.stress()).source(), campaign.cellType())
                .limits();
        double peakC = condition.temperatureC() + stress.peakTemperatureC() - TRIED_AT_C;
        String warms = String.format(
                Locale.ROOT, "At '%s' the cell would warm itself to about %.0f °C", condition.name(), peakC);
        if (peakC >= limits.maxTemperatureC()) {
            problems.add(
                    condition.line(),
                    warms + ", and it trips at " + Dimension.TEMPERATURE.format(limits.maxTemperatureC())
                            + ". Lower the temperature or the rate.");
        } else if (peakC + CHAMBER_WANDERS_K >= limits.maxChargeTemperatureC()) {
            warnings.add(new Problem(
                    condition.line(),
                    warms + ". It trips if it is above " + Dimension.TEMPERATURE.format(limits.maxChargeTemperatureC())
                            + " while it charges."));
        }
    }

    /** Cells on the channels of one chamber keep the pace of the slowest. */
    private static double longestS(List<CampaignPlan.Effort> efforts, List<CampaignPlan.Seat> seats) {
        Map<String, Double> paceS = new HashMap<>();
        seats.stream()
                .filter(seat -> seat.keepsChannel() && seat.chamber() != null)
                .forEach(seat -> paceS.merge(
                        seat.chamber(), efforts.get(seat.condition() - 1).roundS(), Math::max));
        return seats.stream()
                .mapToDouble(seat -> {
                    CampaignPlan.Effort effort = efforts.get(seat.condition() - 1);
                    double roundS =
                            seat.keepsChannel() ? paceS.getOrDefault(seat.chamber(), effort.roundS()) : effort.roundS();
                    return roundS * requireNonNull(effort.mostRounds());
                })
                .max()
                .orElseThrow();
    }

    private static long mostBytes(List<CampaignPlan.Effort> efforts, Forecast reference) {
        return efforts.stream()
                .mapToLong(effort -> effort.cells()
                        * (reference.storageBytes() + effort.roundBytes() * requireNonNull(effort.mostRounds())))
                .sum();
    }

    private static int channelCount(List<CampaignPlan.Seat> seats, boolean held) {
        return (int) seats.stream()
                .filter(seat -> seat.keepsChannel() == held)
                .map(CampaignPlan.Seat::channel)
                .distinct()
                .count();
    }

    private void warnOfDesign(List<CampaignPlan.Seat> seats, Lab lab) {
        if (campaign.replicates() == 1) {
            warn("With one cell in each condition there is no spread to report, and a condition cannot be told from its"
                    + " cell or its channel. Use at least two.");
        }
        Set<String> inRoom =
                lab.channelsIn(null).stream().map(Lab.Channel::name).collect(Collectors.toSet());
        if (campaign.reference().temperatureC() != null
                && seats.stream().map(CampaignPlan.Seat::channel).anyMatch(inRoom::contains)) {
            warn("Some reference tests are on channels in no chamber, so they are at the room's temperature and not at "
                    + Dimension.TEMPERATURE.format(campaign.reference().temperatureC()) + ".");
        }
        campaign.conditions().stream()
                .collect(Collectors.groupingBy(Condition::family, LinkedHashMap::new, Collectors.counting()))
                .forEach((family, temperatures) -> {
                    if (temperatures == 2) {
                        warn("'" + family
                                + "' has two temperatures. It takes three to check that one law holds for all.");
                    } else if (temperatures == 1 && campaign.use().doublingK() == null) {
                        warn("'" + family + "' has one temperature, so it will have no Arrhenius fit.");
                    }
                });
    }

    private void warn(String message) {
        warnings.add(new Problem(0, message));
    }

    private void explain(Optional<Seating.Need> unmet, Lab lab) {
        String has = " The farm has free: "
                + Stream.concat(
                                lab.chambers().stream()
                                        .map(chamber -> String.format(
                                                Locale.ROOT,
                                                "%s (%.0f to %.0f °C, %d channels)",
                                                chamber.name(),
                                                chamber.minC(),
                                                chamber.maxC(),
                                                lab.channelsIn(chamber.name()).size())),
                                Stream.of(lab.channelsIn(null).size() + " channels in no chamber"))
                        .collect(Collectors.joining(", "))
                + ". 'cellfarm campaign plan --offline' shows all that the campaign needs.";
        if (unmet.isEmpty()) {
            problems.add(
                    0,
                    "No channel is left that can run the stored cells' reference tests. It must stand in no chamber, or in one"
                            + " that can stay at the reference temperature. Or give the storage 'keep_on_channel: true'."
                            + has);
            return;
        }
        Seating.Need need = unmet.get();
        List<Condition> seated =
                need.conditions().stream().filter(Condition::keepsChannel).toList();
        List<Demands> asked = seated.stream()
                .flatMap(condition -> requireNonNull(demands.get(condition.number())).stream())
                .toList();
        String channels = seated.isEmpty()
                ? "to store cells in"
                : String.format(
                        Locale.ROOT,
                        "with %d free channels that reach %.3g A and %.3g V",
                        seated.size() * campaign.replicates(),
                        asked.stream().mapToDouble(Demands::peakCurrentA).max().orElseThrow(),
                        asked.stream().mapToDouble(Demands::maxVoltageV).max().orElseThrow());
        problems.add(
                need.conditions().get(0).line(),
                (need.temperatureC() == null
                                ? "Conditions with no temperature need a room " + channels + ", outside any chamber."
                                : Dimension.TEMPERATURE.format(need.temperatureC()) + " needs a chamber of its own "
                                        + channels + ". Add one with 'cellfarm chamber add'.")
                        + has);
    }

    private Lab allowedPartOf(Lab lab) {
        requireAmong(
                campaign.channels(),
                lab.channels().stream().map(Lab.Channel::name).toList(),
                "channel");
        requireAmong(
                campaign.chambers(),
                lab.chambers().stream().map(Lab.Chamber::name).toList(),
                "chamber");
        return new Lab(
                lab.channels().stream()
                        .filter(channel -> campaign.channels().isEmpty()
                                || campaign.channels().contains(channel.name()))
                        .toList(),
                lab.chambers().stream()
                        .filter(chamber -> campaign.chambers().isEmpty()
                                || campaign.chambers().contains(chamber.name()))
                        .toList());
    }

    private void requireAmong(List<String> named, List<String> free, String noun) {
        named.stream()
                .filter(name -> !free.contains(name))
                .forEach(name -> problems.add(
                        0, "The farm has no free " + noun + " " + name + "." + Suggestions.didYouMean(name, free)));
    }

    private Lab idealLab() {
        Lab lab = new Lab(new ArrayList<>(), new ArrayList<>());
        Double referenceC = campaign.reference().temperatureC();
        int shared = campaign.conditions().stream().allMatch(Condition::keepsChannel) ? 0 : campaign.replicates();
        for (Seating.Need need : Seating.needsOf(campaign)) {
            int count = (int) need.conditions().stream()
                            .filter(Condition::keepsChannel)
                            .count()
                    * campaign.replicates();
            if (need.steady() && Objects.equals(need.temperatureC(), referenceC)) {
                count += shared;
                shared = 0;
            }
            equip(lab, need.temperatureC(), need.steady() ? need.temperatureC() : referenceC, count);
        }
        if (shared > 0) {
            equip(lab, referenceC, referenceC, shared);
        }
        return lab;
    }

    private static void equip(Lab lab, @Nullable Double oneC, @Nullable Double otherC, int channels) {
        String chamber = null;
        if (oneC != null && otherC != null) {
            chamber = "chamber " + (lab.chambers().size() + 1);
            lab.chambers()
                    .add(new Lab.Chamber(
                            chamber,
                            Math.min(oneC, otherC),
                            Math.max(oneC, otherC),
                            oneC.equals(otherC) ? oneC : null));
        }
        for (int count = 0; count < channels; count++) {
            lab.channels().add(new Lab.Channel("channel " + (lab.channels().size() + 1), "", ANYTHING, chamber, null));
        }
    }
}
