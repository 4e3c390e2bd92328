package cellfarm.cli.lot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.Cli;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.schema.queue.Channels;
import cellfarm.simulator.cell.SimulatedCell;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScreeningTest {
    @TempDir
    private Path folder;

    @Test
    void aLotGoesThroughInWavesAcrossARestartAndEndsInAReport() throws IOException {
        List<PlantedLot.Planted> all = PlantedLot.of(150, 1);
        List<PlantedLot.Planted> delivery = new ArrayList<>(all.stream()
                .filter(cell -> cell.fault() == PlantedLot.Fault.NONE)
                .limit(5)
                .toList());
        Stream.of(PlantedLot.Fault.BAD_CONTACT, PlantedLot.Fault.SOFT_SHORT, PlantedLot.Fault.LOW_CAPACITY)
                .forEach(fault -> delivery.add(all.stream()
                        .filter(cell -> cell.fault() == fault)
                        .findFirst()
                        .orElseThrow()));
        List<PlantedLot.Planted> strangers = all.stream()
                .filter(cell -> cell.fault() == PlantedLot.Fault.WRONG_TYPE)
                .toList();
        delivery.addAll(strangers);
        try (ScreeningFarm farm = new ScreeningFarm(folder, delivery, 6)) {
            create(
                            farm,
                            "May <b>",
                            Specification.example(),
                            delivery.stream().map(PlantedLot.Planted::serial).toList())
                    .json();
            LotClient lot = farm.lot("May <b>");
            SimulatedOperator operator = new SimulatedOperator(lot, farm.lab, remark -> {});
            Eventually.until(
                    "a cell is on the shelf",
                    () -> operator.round().at("/progress/waiting").asInt() > 0);
            farm.restartOrchestrator();
            LotClient again = farm.lot("May <b>");
            SimulatedOperator next = new SimulatedOperator(again, farm.lab, remark -> {});
            Eventually.until(
                    "the lot is finished",
                    () -> next.round().path("state").asText().equals("finished"));

            Scorecard card = Scorecard.of(again, delivery);
            assertThat(List.of(card.faulty(), card.caught(), card.goodRejected()))
                    .as(card.text())
                    .containsExactly(5, 5, 0);
            assertThat(card.screenS()).isBetween(30.0, 60.0);
            assertThat(strangers)
                    .allSatisfy(stranger -> assertThat(
                                    stranger.cell().currentsSeenA().max())
                            .isLessThanOrEqualTo(stranger.cell().type().name().equals("li-ion-800mah") ? 0.101 : 0));
            assertNearTheTruth(delivery.get(0).cell(), card.cells().get(0).path("measurements"));
            assertThat(
                            farm.select(
                                    "SELECT message FROM notices WHERE occasion LIKE 'lot/%' AND (kind = 'finish' OR closed_at IS NOT NULL)"))
                    .anyMatch(message ->
                            message.contains(delivery.get(5).serial() + ": it read") && message.contains("reseat"))
                    .anyMatch(message -> message.startsWith("Lot May <b> is finished"));
            assertThat(farm.select("SELECT serial FROM lot_results WHERE grade = 'reject' AND capacity_ah < 18.5"))
                    .containsExactly(delivery.get(7).serial());
            assertThat(farm.cli("packs", "May <b>", "--layout", "3s2p", "--marginal")
                            .out())
                    .contains("Pack 1", "Left over: none");
            assertThat(farm.cli("show", "May <b>", delivery.get(6).serial()).out())
                    .contains("REJECT, self-discharge");
            assertReports(farm, delivery.get(0).serial());
            assertALaterLotIsCompared(farm, delivery.subList(0, 5));
            farm.contract.verify();
        }
    }

    private static void assertNearTheTruth(SimulatedCell cell, JsonNode measured) {
        assertThat(measured.at("/capacity_ah/value").asDouble()).isCloseTo(cell.trueCapacityAh(), within(0.06));
        // It leaks 0.12 to 0.36 mA, and the screen's pulse, were it left in, would add 0.26 mV a day.
        assertThat(measured.at("/self_discharge_v_per_day/value").asDouble()).isBetween(0.05e-3, 0.23e-3);
    }

    private void assertALaterLotIsCompared(ScreeningFarm farm, List<PlantedLot.Planted> again) throws IOException {
        String specification = "name: volts\ncell_type: nmc-20ah\nvoltage: {min: 3.4 V, max: 3.9 V}\n";
        List<String> serials = again.stream().map(PlantedLot.Planted::serial).toList();
        assertThat(create(farm, "June", specification, serials).err()).contains("add --known-cells");
        create(farm, "June", specification, serials, "--known-cells").json();
        SimulatedOperator operator = new SimulatedOperator(farm.lot("June"), farm.lab, remark -> {});
        Eventually.until(
                "it is finished", () -> operator.round().path("state").asText().equals("finished"));

        assertThat(farm.cli("show", "June").out()).containsPattern("May <b> +Voltage / V +3\\.6");
        farm.cli("report", "June", "--out", folder.resolve("june.html"), "--json")
                .json();
        assertThat(folder.resolve("june.html")).content().contains("Earlier lots");
        List<String> most =
                IntStream.rangeClosed(1, 5000).mapToObj("%05d"::formatted).toList();
        assertThat(create(farm, "July", specification, most, "--prefix", "B-")
                        .json()
                        .at("/progress/to_load")
                        .asInt())
                .isEqualTo(5000);
        assertThat(farm.lot("July").cell("05000").path("cell").asText()).isEqualTo("B-05000");
    }

    private void assertReports(ScreeningFarm farm, String serial) throws IOException {
        farm.cli(
                        "report",
                        "May <b>",
                        "--layout",
                        "2s2p",
                        "--out",
                        folder.resolve("r.html"),
                        "--out",
                        folder.resolve("r.xlsx"),
                        "--json")
                .json();
        assertThat(Files.readString(folder.resolve("r.html")))
                .contains("<svg", "Cpk", "Packs of 2s2p", "Traceability", "screening-screen", "ch01", "Approved by")
                .doesNotContain("May <b>", "<script");
        try (ReadableWorkbook workbook =
                new ReadableWorkbook(folder.resolve("r.xlsx").toFile())) {
            assertThat(workbook.findSheet("cells").orElseThrow().read().get(1).getCellText(0))
                    .isEqualTo(serial)
                    .startsWith("0");
            List<String> traced = workbook.findSheet("runs").orElseThrow().read().stream()
                    .map(row -> row.getCellText(0))
                    .toList();
            assertThat(workbook.findSheet("measurements").orElseThrow().read().stream()
                            .skip(1)
                            .flatMap(row -> Stream.of(row.getCellText(6).split(", "))))
                    .isNotEmpty()
                    .isSubsetOf(traced);
        }
    }

    @Test
    void theStationRefusesWhatWouldMixCellsUpAndAClosedLotPassesNothingUnmeasured() throws IOException {
        Needs.time();
        List<PlantedLot.Planted> delivery = PlantedLot.of(50, 1).stream()
                .filter(cell -> cell.fault() == PlantedLot.Fault.NONE)
                .limit(2)
                .toList();
        String one = delivery.get(0).serial();
        String other = delivery.get(1).serial();
        String specification =
                "name: shelf\ncell_type: nmc-20ah\nvoltage: {min: 3.5 V, max: 3.7 V}\nself_discharge: {after: 2 days, max: 1 mV/day}\n";
        try (ScreeningFarm farm = new ScreeningFarm(folder, delivery, 1)) {
            assertThat(create(farm, "a", specification, List.of("x1", "x2", "X1"))
                            .err())
                    .contains("line 4: 'X1' is a duplicate of 'x1' on line 2");
            assertThat(farm.select("SELECT id FROM cells")).isEmpty();
            create(farm, "a", specification, List.of(one, other)).json();
            assertThat(create(farm, "b", specification, List.of(one)).err())
                    .contains("already has " + one, "--prefix", "close their lot, a");
            LotClient lot = farm.lot("a");
            // An older lot on which every step fails.
            farm.execute("""
                    INSERT INTO lots (id, name, specification_name, specification, cell_type, regimes, created_at) OVERRIDING SYSTEM VALUE
                    SELECT 0, 'stuck', specification_name, specification, cell_type, regimes, created_at FROM lots;
                    ALTER TABLE lots ADD CHECK (name <> 'stuck' OR finished_at IS NULL);""");
            Eventually.until(
                    "the channel is free",
                    () -> lot.get("/station").at("/channels/0/state").asText().equals("free"));

            assertThat(farm.cli("scan", "a", "ch01").out()).contains("scan the cell first");
            assertThat(farm.cli("scan", "a", one.replaceFirst("0+", "")).err())
                    .contains("differs in its leading zeros");
            assertThat(lot.scan("smudge", one).hasNonNull("holding")).isFalse();
            farm.lab.put(one, "ch01");
            assertThat(typed(farm, one + "\r\nCH01\r\n").out()).contains(one + " has started in ch01");
            Eventually.until(
                    "it has been read",
                    () -> lot.cell(one).path("state").asText().equals("waiting"));
            assertThat(lot.scan("ch01", one).path("instruction").asText())
                    .startsWith("Nothing was started. Shelve " + one + " until");
            assertAClaimedWarmOrDrainedChannelIsRefused(farm, one, other);

            farm.lab.waitFor(Duration.ofDays(2));
            Eventually.until(
                    "someone is told",
                    () -> farm.select("SELECT message FROM notices")
                            .contains("Lot a: cells are due for their second reading."));
            assertThat(farm.cli("close", "a", "--json")
                            .json()
                            .at("/grades/incomplete")
                            .asInt())
                    .isEqualTo(2);
            assertThat(farm.cli("cells", "a", "--grade", "incomplete").out()).contains("no self-discharge");
            assertThat(farm.cli("list").out()).contains("finished");
            assertThat(farm.cli("retest", "a", one, "--reason", "dropped").out())
                    .contains("again (retest: dropped)");
            assertThat(lot.get("").path("state").asText()).isEqualTo("open");
            farm.contract.verify();
        }
    }

    private static void assertAClaimedWarmOrDrainedChannelIsRefused(ScreeningFarm farm, String one, String other)
            throws IOException {
        farm.execute("""
                INSERT INTO campaigns (name, state, source, definition, plan, started_at) VALUES ('c', 'finished', '{}', '{}', '{}', now());
                INSERT INTO campaign_cells (campaign_id, cell_id, position, condition, channel, keeps_channel)
                SELECT id, cell_id, 0, 0, 'ch01', true FROM campaigns, channels;""");
        assertThat(farm.cli("scan", "a", other, "ch01").err()).contains("ch01 is busy with cell " + one);
        farm.execute("DELETE FROM campaign_cells; DELETE FROM campaigns;");
        farm.execute("""
                INSERT INTO chambers (name, setup, set_point_c) VALUES ('oven', '{"kind": "manual", "address": ""}', 45);
                INSERT INTO chamber_channels VALUES ('ch01', 'oven');""");
        assertThat(farm.cli("scan", "a", other, "ch01").err()).contains("ch01 is in chamber oven");
        farm.execute("DELETE FROM chambers;");
        new Channels(farm.database).drain("ch01", "repairs");
        assertThat(farm.cli("scan", "a", other, "ch01").err()).contains("ch01 is drained: repairs");
    }

    @Test
    void theDemoCatchesEveryFaultAndTheDirtyChannel() {
        Needs.time();
        JsonNode demo = Cli.run("demo", "--scenario", "screening", "--exit-when-done", "--json", "--export", folder)
                .json();

        assertThat(demo.path("caught").asInt())
                .isEqualTo(demo.path("faulty").asInt())
                .isEqualTo(20);
        assertThat(demo.path("good_rejected").asInt()).isLessThanOrEqualTo(180 * 2 / 100);
        assertThat(demo.path("screen_s").asDouble()).isLessThan(60);
        assertThat(demo.at("/lot/flags").findValuesAsText("channel")).containsExactly("ch07");
        assertThat(folder.resolve("lot-demo.html")).content().contains("Channel ch07 read");
    }

    private static Cli typed(ScreeningFarm farm, String keys) {
        InputStream keyboard = System.in;
        try {
            System.setIn(new ByteArrayInputStream(keys.getBytes(StandardCharsets.UTF_8)));
            return farm.cli("scan", "a");
        } finally {
            System.setIn(keyboard);
        }
    }

    private Cli create(ScreeningFarm farm, String name, String specification, List<String> serials, String... flags)
            throws IOException {
        Path spec = Files.writeString(folder.resolve("spec.yaml"), specification);
        Path list = Files.writeString(folder.resolve("list.csv"), "Serial\n" + String.join("\n", serials));
        return farm.cli(
                Stream.concat(Stream.of("create", name, "--json", "--spec", spec, "--serials", list), Stream.of(flags))
                        .toArray());
    }
}
