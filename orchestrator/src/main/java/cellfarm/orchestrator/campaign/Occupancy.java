package cellfarm.orchestrator.campaign;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.Condition;
import cellfarm.core.campaign.Lab;
import cellfarm.core.campaign.Planner;
import cellfarm.core.input.BadInputException;
import cellfarm.core.regime.Demands;
import cellfarm.core.units.Dimension;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.campaign.Member;
import cellfarm.schema.campaign.MemberRows;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.chamber.ChamberRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Which channels and chambers the cells of running campaigns count on. */
final class Occupancy {
    /** A cell's need of a chamber. */
    private record Use(long campaignId, String chamber, double temperatureC, boolean steady) {
        boolean goesWith(Use other) {
            return !chamber.equals(other.chamber)
                    || (temperatureC == other.temperatureC
                            && steady == other.steady
                            && (steady || campaignId == other.campaignId));
        }
    }

    private final List<Lab.Channel> channels;
    private final List<Chamber> chambers;
    private final List<Member> members = new ArrayList<>();
    private final Map<String, List<Use>> usesByCell = new HashMap<>();

    Occupancy(Handle sql) {
        CampaignRows rows = new CampaignRows(sql);
        channels = rows.usableChannels();
        chambers = new ChamberRows(sql).all();
        for (CampaignRows.Head head : rows.open()) {
            Campaign campaign = rows.definition(head.id());
            for (Member member : new MemberRows(sql).of(head.id())) {
                if (!member.stage().hasEnded()) {
                    members.add(member);
                    usesByCell.put(member.cellId(), uses(campaign, member, member.chamber(), member.channelChamber()));
                }
            }
        }
    }

    /** What a new campaign may have. It shares no channel with another, and a chamber only at one steady temperature. */
    Lab free() {
        Set<String> taken = members.stream().map(Member::channel).collect(Collectors.toSet());
        List<Lab.Chamber> open = new ArrayList<>();
        for (Chamber chamber : chambers) {
            Optional<Use> use = usesByCell.values().stream()
                    .flatMap(List::stream)
                    .filter(one -> one.chamber().equals(chamber.name()))
                    .findAny();
            if (chamber.fault() == null && use.map(Use::steady).orElse(true)) {
                open.add(new Lab.Chamber(
                        chamber.name(),
                        chamber.setup().minC(),
                        chamber.setup().maxC(),
                        use.map(Use::temperatureC).orElse(null)));
            }
        }
        return new Lab(
                channels.stream()
                        .filter(channel -> !taken.contains(channel.name()))
                        .toList(),
                open);
    }

    /** The channel, if this cell may have it. */
    Lab.Channel requireChannel(Campaign campaign, Member member, String name) {
        Lab.Channel channel = channels.stream()
                .filter(one -> one.name().equals(name))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException("there is no free channel " + name + "; 'cellfarm status' lists them"));
        for (Member other : members) {
            boolean shares =
                    !member.keepsChannel() && !other.keepsChannel() && other.campaignId() == member.campaignId();
            if (other.channel().equals(name) && !other.cellId().equals(member.cellId()) && !shares) {
                throw new BadInputException("channel " + name + " is kept for cell " + other.cellId() + " of campaign "
                        + other.campaignId());
            }
        }
        for (Demands demands : Planner.demandsOf(campaign, campaign.condition(member.condition()))) {
            channel.capabilities().shortfall(demands).ifPresent(why -> {
                throw new BadInputException("channel " + name + " cannot take cell " + member.cellId() + ": " + why);
            });
        }
        return channel;
    }

    /** Refuses unless the cell may be stressed in the one chamber and tested in the other. Null is the room. */
    void requireChambers(Campaign campaign, Member member, @Nullable String stressedIn, @Nullable String testedIn) {
        Condition condition = campaign.condition(member.condition());
        if ((stressedIn == null) != (condition.temperatureC() == null)) {
            throw new BadInputException("cell " + member.cellId() + " is aged at '" + condition.name()
                    + "', which cannot be in " + Task.nameOf(stressedIn));
        }
        List<Use> wanted = uses(campaign, member, stressedIn, testedIn);
        List<Use> others = new ArrayList<>(wanted);
        usesByCell.forEach((cell, uses) -> others.addAll(cell.equals(member.cellId()) ? List.of() : uses));
        for (Use use : wanted) {
            String temperature = Dimension.TEMPERATURE.format(use.temperatureC());
            if (chambers.stream()
                    .noneMatch(chamber -> chamber.name().equals(use.chamber())
                            && chamber.setup().minC() <= use.temperatureC()
                            && chamber.setup().maxC() >= use.temperatureC())) {
                throw new BadInputException("there is no chamber " + use.chamber() + " that reaches " + temperature);
            }
            if (!others.stream().allMatch(use::goesWith)) {
                throw new BadInputException("cell " + member.cellId() + " needs " + temperature + ", and chamber "
                        + use.chamber() + " keeps other temperatures or times for other cells");
            }
        }
    }

    private static List<Use> uses(
            Campaign campaign, Member member, @Nullable String stressedIn, @Nullable String testedIn) {
        Double stressC = campaign.condition(member.condition()).temperatureC();
        Double referenceC = campaign.reference().temperatureC();
        List<Use> uses = new ArrayList<>();
        if (stressedIn != null && stressC != null) {
            uses.add(new Use(
                    member.campaignId(),
                    stressedIn,
                    stressC,
                    campaign.isSteady(campaign.condition(member.condition()))));
        }
        if (!member.keepsChannel() && testedIn != null && referenceC != null) {
            uses.add(new Use(member.campaignId(), testedIn, referenceC, true));
        }
        return uses;
    }
}
