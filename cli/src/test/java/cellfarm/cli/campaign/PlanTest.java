package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.cli.Cli;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.core.campaign.CampaignPlan;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.Lab;
import cellfarm.core.campaign.Planner;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.Problem;
import cellfarm.core.message.Capabilities;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanTest {
    private static final Capabilities SMALL = new Capabilities("amplifier", 1, 50, 5, 4294);
    private static final Lab.Chamber WIDE = new Lab.Chamber("a", 0, 80, null);

    @Property(tries = 20, seed = "3")
    void noStoredConditionIsConfoundedWithAChannel(
            @ForAll @IntRange(min = 2, max = 5) int replicates, @ForAll @IntRange(min = 2, max = 9) int channels) {
        CampaignPlan plan = plan(
                "{storage_soc: [30 %, 60 %, 100 %]}",
                3 * replicates, new Lab(channels(null, channels, SMALL), List.of()));

        Map<Integer, Set<String>> used = plan.cells().stream()
                .collect(Collectors.groupingBy(
                        CampaignPlan.Seat::condition,
                        Collectors.mapping(CampaignPlan.Seat::channel, Collectors.toSet())));
        assertThat(used.values()).hasSize(3).allSatisfy(own -> assertThat(own).hasSize(Math.min(replicates, channels)));
        assertThat(plan.channelsHeld()).isZero();
    }

    @Test
    void conditionsAlternateAlongAChambersChannels() {
        CampaignPlan plan = plan(
                "{temperature: 30 °C, discharge_rate: [0.5C, 1C]}", 4, new Lab(channels("a", 4, SMALL), List.of(WIDE)));

        assertThat(plan.cells())
                .extracting(seat -> seat.condition() + seat.channel())
                .containsExactly("1a1", "2a2", "1a3", "2a4");
        assertThat(plan.chambers()).containsExactly(new CampaignPlan.ChamberUse("a", 30, false));
        assertThat(plan.conditions())
                .extracting(CampaignPlan.Effort::mostRounds)
                .containsOnly(3);
    }

    @Test
    void theOnlyChamberThatGetsHotIsLeftForTheHotCondition() {
        Lab lab = new Lab(channels(null, 1, SMALL), List.of(WIDE, new Lab.Chamber("b", 0, 42, null)));

        CampaignPlan plan = plan("{temperature: [40 °C, 50 °C], storage_soc: 50 %}", 2, lab);

        assertThat(plan.cells()).extracting(CampaignPlan.Seat::chamber).containsExactly("b", "a");
        assertThat(plan.warnings())
                .extracting(Problem::message)
                .anyMatch(text -> text.contains("channels in no chamber"));
    }

    @Test
    void strongChannelsGoToTheConditionThatNeedsThem() {
        List<Lab.Channel> channels = new ArrayList<>(channels(null, 2, SMALL.inParallel(2)));
        Stream.of("x", "y").forEach(name -> channels.add(new Lab.Channel(name, "pi", SMALL, null, null)));

        CampaignPlan plan = plan("{discharge_rate: [1C, 3C]}", 4, new Lab(channels, List.of()));

        assertThat(plan.cells()).extracting(CampaignPlan.Seat::channel).containsExactly("x", "room1", "y", "room2");
    }

    @Test
    void aMissingChamberOrACellThatWouldOverheatIsRefused() {
        assertThatThrownBy(
                        () -> plan("{temperature: [30 °C, 35 °C]}", 4, new Lab(channels("a", 4, SMALL), List.of(WIDE))))
                .hasMessageContaining("line 4: 35 °C needs a chamber of its own with 2 free channels");
        assertThatThrownBy(() -> plan(
                        "{temperature: 36 °C, discharge_rate: 1C}\nlimits: {max_temperature: 38 °C}",
                        2,
                        new Lab(channels("a", 4, SMALL), List.of(WIDE))))
                .hasMessageContaining("would warm itself");
    }

    @Test
    void theLeadAcidStudyIsPlannedWithoutAFarm(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("study.yaml"),
                Cli.run("campaign", "example", "lead-acid").out());

        JsonNode plan = Cli.run("campaign", "plan", file, "--offline", "--json").json();

        assertThat(plan.path("channels_held").asInt()).isEqualTo(3);
        assertThat(plan.at("/chambers/0/temperature_c").asDouble()).isEqualTo(55);
        assertThat(plan.at("/conditions/0/round_cycles").asInt()).isEqualTo(10);
        assertThat(plan.at("/conditions/0/most_rounds").asInt()).isEqualTo(19);
        assertThat(plan.path("longest_s").asDouble() / 86_400).isBetween(80.0, 130.0);
        assertThat(plan.path("most_bytes").asLong())
                .isGreaterThan(19 * plan.path("round_bytes").asLong());
    }

    private static List<Lab.Channel> channels(@Nullable String chamber, int count, Capabilities capabilities) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> new Lab.Channel(
                        requireNonNullElse(chamber, "room") + number, "pi", capabilities, chamber, null))
                .toList();
    }

    private static CampaignPlan plan(String matrix, int cells, Lab lab) {
        String text = "name: trial\ncell_type: nmc-20ah\ncells: 1.." + cells + "\nmatrix: " + matrix
                + "\nreference_test: {every: 2 cycles or 7 days}\nretire: {soh: 80 %, cycles: 5}";
        return new Planner(
                        "trial.yaml",
                        CampaignReader.read(CampaignSource.of("trial.yaml", text), CellTypes::builtIn),
                        DryRun::check)
                .plan(lab);
    }
}
