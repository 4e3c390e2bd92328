package cellfarm.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Browser;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** What an operator does in a day, with nothing but the browser, on a whole farm. */
class OperatorTest {
    private static final String CH01 = ".tile[data-channel=ch01]";
    private static final String REGIME = "name: slow\nsteps: [Discharge at 0.5 A until 3.0 V, Rest for 1 hour]";
    private static final String SPECIFICATION = """
            format: 1
            name: quick
            cell_type: nmc-20ah
            voltage: {min: 3.3 V, max: 4.0 V}
            dc_resistance: {current: 0.5C, time: 10 s, max: 6 mOhm}
            """;

    @TempDir
    Path folder;

    @Test
    void cellsAreLoadedTestedWatchedHaltedAndExported() throws IOException {
        try (Browser browser = new Browser();
                LiveFarm farm = new LiveFarm(folder.resolve("farm"), 2)) {
            browser.driver().get(farm.url.toString());
            browser.await("#token").sendKeys(farm.token, Keys.ENTER);
            load(browser, "ch01", "A1");
            load(browser, "ch02", "A2");
            writeAndStart(browser);
            watch(browser);
            haltAndResume(browser, farm);
            tripAndClear(browser, farm.benches.get(0).cell());
            export(browser, farm);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aLotIsScreenedWithNothingButAScanner() throws IOException {
        Needs.time();
        try (Browser browser = new Browser();
                LiveFarm farm = new LiveFarm(folder.resolve("farm"), 2)) {
            browser.signIn(farm.url, farm.token);
            browser.go("lots", "Lots");
            browser.press(".empty", "New lot");
            browser.awaitText("h1", "New lot");
            Path list = Files.writeString(folder.resolve("May.csv"), "Serial,Box\r\n007,1\r\n,1\r\n008,1\r\n");
            browser.await("[aria-label=Cells] input[type=file]").sendKeys(list.toString());
            browser.awaitText(".callout", "May.csv");
            browser.type(".code textarea", SPECIFICATION);
            browser.press("main", "Make the lot");
            browser.awaitText("dialog", "with warnings");
            browser.press("dialog", "Go to the lot");
            browser.press("main", "Open the station");
            browser.awaitText(".place[data-channel=ch01]", "Free");

            // A scanner types wherever the focus happens to be, and does not wait for an answer.
            browser.await("h1").click();
            browser.keys("nonsense", Keys.ENTER);
            browser.await(".answer[data-outcome=refused]");
            browser.keys("007", Keys.ENTER, "ch01", Keys.TAB);
            browser.awaitText(".answer[data-outcome=started]", "007");
            browser.awaitText(".place[data-channel=ch01][data-state=unload]", "Pass");
            browser.keys("007", Keys.ENTER);
            browser.awaitText(".answer h2", "Pass");
            browser.screenshot("station");

            browser.go("lots/May/cells", "May");
            assertThat(browser.awaitText("tbody", "008")).contains("007", "Pass", "Incomplete");
            browser.go("lots/May/overview", "May");
            browser.await("[aria-label='Histogram of DC resistance'] .bars");
            browser.downloadInto(folder);
            browser.press("main", "Reports");
            browser.press("dialog", "Download Report");
            assertThat(downloaded(".html")).content().contains("007");
            assertThat(browser.errors()).isEmpty();
        }
    }

    private static void load(Browser browser, String channel, String cell) {
        browser.press(".tile", channel);
        browser.press("dialog", "Load a cell");
        browser.type("[name=cell]", cell);
        browser.awaitText("dialog", "A new cell");
        browser.choose("[name=cell_type]", "nmc-20ah");
        browser.press("dialog", "Load");
        browser.awaitText(".tile[data-channel=" + channel + "] .cell", cell);
        browser.awaitNone("dialog");
    }

    private static void writeAndStart(Browser browser) {
        browser.go("regimes/new", "New regime");
        browser.type(".code textarea", REGIME.replace("3.0 V", "1.0 V"));
        browser.awaitText(".problem", "Line 2");
        assertThat(browser.await(".code-lines [data-tone=danger]").getDomAttribute("data-line"))
                .isEqualTo("2");
        browser.type(".code textarea", REGIME);
        browser.awaitText(".verdict", "Within the limits");
        browser.await(".dry-run .line");
        browser.press("main", "Save");
        browser.press("dialog", "Save");
        browser.awaitText("h1", "slow");

        browser.go("", "Rack");
        browser.press("main", "Start a test");
        browser.choose("[name=regime]", "slow");
        browser.press("dialog", "All idle");
        browser.awaitText(".forecast", "0.500 A");
        browser.press("dialog", "Start");
        browser.awaitText(".summary", "2 running");
    }

    private static void watch(Browser browser) {
        browser.awaitText(CH01 + " .step", "Discharge at 0.5 A");
        browser.awaitText(CH01 + " .left", " left");
        String before = browser.awaitText(CH01 + " .readings", "−0.");
        Eventually.until(
                "the readings move", () -> !browser.text(CH01 + " .readings").equals(before));
        browser.await(CH01 + " .voltage-plot .line");
    }

    private static void haltAndResume(Browser browser, LiveFarm farm) {
        browser.press(".tile", "ch02");
        // Over an open dialog.
        browser.press(".bar", "Emergency stop");
        browser.keys(Keys.ENTER);
        browser.awaitText("dialog", "2 channels halted");
        assertThat(farm.benches).noneMatch(SimulatedBench::isOutputOn);
        browser.keys(Keys.ESCAPE);
        browser.awaitText(".summary", "2 tripped");
        browser.press(".alarms", "Clear");
        browser.press("dialog", "Clear");
        browser.awaitText(".alarms", "ch01, ch02 paused");
        browser.press(".alarms", "Resume");
        browser.awaitText(".summary", "2 running");

        browser.press(".tile[data-channel=ch02]", "slow");
        browser.press("main", "Pause");
        browser.press("main", "Resume");
        browser.press("main", "Skip step");
        browser.press("dialog", "Skip");
        browser.awaitText(".stats", "2 of 2");
        browser.press("main", "Stop");
        browser.press("dialog", "Stop");
        browser.awaitText(".page-title", "Stopped");
        browser.go("", "Rack");
    }

    private static void tripAndClear(Browser browser, SimulatedCell cell) throws IOException {
        cell.setAmbientC(300);
        browser.awaitText(".alarms", "ch01 tripped");
        assertThat(browser.text(CH01)).contains("Tripped", "°C");
        assertThat(browser.driver().getTitle()).contains("1 tripped");
        browser.screenshot("tripped");
        cell.setAmbientC(25);
        browser.press(".alarms", "Clear");
        browser.press("dialog", "Clear");
        browser.awaitNone("[data-state=tripped]");
    }

    private void export(Browser browser, LiveFarm farm) throws IOException {
        browser.downloadInto(folder);
        browser.press(CH01, "slow");
        browser.awaitText(".page-title", "Tripped");
        browser.awaitText("[aria-label='Events in this window']", "Tripped");
        long runId = Long.parseLong(browser.text("h1").substring("Run ".length()));
        browser.press("main", "Export");
        browser.press("dialog", "Download Samples");
        assertThat(Files.readAllLines(downloaded(".bdf.csv")))
                .hasSize(1 + farm.client.run(runId).path("samples").asInt())
                .first()
                .asString()
                .startsWith("Test Time / s");
    }

    private Path downloaded(String ending) {
        String[][] found = {{}};
        Eventually.until(
                "a " + ending + " file is saved",
                () -> (found[0] = folder.toFile().list((parent, name) -> name.endsWith(ending))).length > 0);
        return folder.resolve(found[0][0]);
    }
}
