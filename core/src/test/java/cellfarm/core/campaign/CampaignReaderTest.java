package cellfarm.core.campaign;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.reading.RegimeReader;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CampaignReaderTest {
    static final String FILE = """
            name: trial
            cell_type: nmc-20ah
            cells: 007..018
            matrix:
              - temperature: [25 °C, 35 °C]
                discharge_rate: 1C
                soc_window: [0-100 %, 20 % to 80 %]
              - temperature: [45 °C, 50 °C]
                storage_soc: 50 %
            reference_test:
              every: 50 cycles or 4 weeks
            retire: {soh: 80 %, cycles: 120}
            """;

    static Campaign read(String text) {
        return CampaignReader.read(CampaignSource.of("trial.yaml", text), CellTypes::builtIn);
    }

    @Test
    void theMatrixIsEveryCombinationAndCellsAreDealtInTurn() {
        Campaign campaign = read(FILE);

        assertThat(campaign.conditions())
                .extracting(Condition::name)
                .containsExactly(
                        "25 °C, +0.5C −1C, 0–100 % SoC",
                        "35 °C, +0.5C −1C, 0–100 % SoC",
                        "25 °C, +0.5C −1C, 20–80 % SoC",
                        "35 °C, +0.5C −1C, 20–80 % SoC",
                        "45 °C, storage at 50 % SoC",
                        "50 °C, storage at 50 % SoC");
        assertThat(campaign.cellsOf(campaign.condition(1))).containsExactly("007", "013");
        assertThat(campaign.reference().temperatureC()).isEqualTo(25);
        assertThat(campaign.reference().everyS()).isEqualTo(28 * 86_400);
        assertThat(Json.read(Json.toText(campaign), Campaign.class)).isEqualTo(campaign);
    }

    @Test
    void aDepthOfDischargeCountsFromFull() {
        Campaign campaign =
                read(FILE.replace("soc_window: [0-100 %, 20 % to 80 %]", "depth_of_discharge: [100 %, 30 %]"));

        assertThat(campaign.condition(3).family()).endsWith("70–100 % SoC");
        assertThat(requireNonNull(campaign.condition(3).stress()).source().text())
                .contains("Go to 70 % SoC at 1C");
    }

    @Test
    void retirementByAgeShortensTheLastRound() {
        assertThat(Bout.left(read(FILE), new Bout(3, 600), new Bout(103, 9000)))
                .isEqualTo(new Bout(17, 28 * 86_400 - 600));
    }

    @Test
    void everyExampleReads() {
        assertThat(ExampleCampaigns.NAMES)
                .extracting(
                        name -> read(ExampleCampaigns.find(name).orElseThrow().text())
                                .cells()
                                .size())
                .containsExactly(12, 18, 3);
    }

    @Test
    void filesThatItNamesAreGathered() {
        String text = FILE.replace("  every:", "  regime: tests/mine.yaml\n  with: {rest: 5 minutes}\n  every:");
        Map<String, String> disk = Map.of(
                "tests/mine.yaml",
                        "name: mine\nparameters: {rest: 1 h}\nsteps:\n  - include: capacity\n  - Rest for ${rest}",
                "unused.yaml", "");

        CampaignSource source = CampaignReader.gather(
                "trial.yaml", text, name -> Optional.ofNullable(disk.get(name)), CellTypes::builtIn);

        assertThat(source.files()).containsOnlyKeys("tests/mine.yaml");
        Campaign campaign = CampaignReader.read(source, CellTypes::builtIn);
        assertThat(Nodes.stepsIn(RegimeReader.read(campaign.reference().test().source(), campaign.cellType())
                        .steps()))
                .extracting(Step::text)
                .endsWith("Rest for 5 minutes");
    }

    @Test
    void eachMistakeIsNamedWithItsLine() {
        refuses("007..018", "007..017", "line 3: 6 conditions with 2 cells each take 12 cells, and the list has 11");
        refuses("007..018", "[007..017, '009']", "line 3: 009 is named twice");
        refuses("007..018", "A1, A2", "line 3: A name starts");
        refuses("007..018", "1..999999999", "at most 2000 names");
        refuses("35 °C", "45 °C", "line 5: The cell may be charged between 0 °C and 40 °C");
        refuses("50 °C", "60 °C", "line 8: The cell may be kept between");
        refuses("50 °C", "45 °C", "appears twice");
        refuses("rate: 1C", "rate: 9C", "line 5");
        refuses(
                "discharge_rate",
                "dicharge_rate",
                "line 6: Unknown key 'dicharge_rate'. Did you mean 'discharge_rate'?");
        refuses("0-100 %", "80-20 %", "line 7: A cycle must span");
        refuses("storage_soc: 50 %", "storage_soc: 50 %\n    rest: 1 h", "different kinds of stress");
        refuses("50 cycles or 4 weeks", "50", "line 11: Is that 50 cycles or 50 days?");
        refuses(" or 4 weeks", "", "line 11: Stored cells do no cycles");
        refuses("soh: 80 %, ", "", "would never retire");
        refuses("soh: 80 %", "resistance: 50 %", "line 12: Resistance starts at 100 %");
        refuses("  every:", "  steps:\n    - Rest for 1 h\n    - Charge at 4.2 V\n  every:", "line 13");
        refuses("name: trial", "version: 2", "line 1: This program reads campaigns of version 1");
    }

    @Property(tries = 100, seed = "7")
    void aDamagedFileIsReadOrRefused(
            @ForAll @IntRange(max = 250) int at, @ForAll @IntRange(min = 1, max = 12) int cut) {
        try {
            assertThat(read(FILE.substring(0, at) + FILE.substring(at + cut)).conditions())
                    .isNotEmpty();
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("trial.yaml");
        }
    }

    private static void refuses(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(FILE.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
