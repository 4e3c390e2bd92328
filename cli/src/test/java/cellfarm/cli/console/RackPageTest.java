package cellfarm.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Browser;
import cellfarm.cli.client.ServedFarm;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.message.ChannelStatus.State;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.orchestrator.api.HttpApi;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;

class RackPageTest {
    private final Instant fresh = Instant.now().plusSeconds(3600);

    @Test
    void theLinkSignsInAndShowsTheRackLive() throws IOException {
        try (Browser browser = new Browser();
                ServedFarm farm = new ServedFarm()) {
            long running = farm.recordRun("ch1", "A-01");
            farm.startRun("ch3", "A-03");
            farm.addChannel("ch4");
            farm.recordRun("ch10", "A-10");
            farm.hear("ch1", State.RUNNING, "", running, fresh);
            farm.hear("ch3", State.TRIPPED, "the cell reached 56.1 °C, above its limit of 55 °C", 0, fresh);
            farm.hear("ch10", State.IDLE, "", 0, Instant.now().minusSeconds(600));

            browser.signIn(farm.url, farm.token);
            browser.await("[data-channel=ch1] .voltage-plot .line");
            browser.await("[data-channel=ch10] .voltage-plot .line");
            browser.screenshot("rack");
            assertThat(browser.driver().getCurrentUrl()).isEqualTo(farm.url + "/");
            assertThat(browser.text(".channel").lines()).containsExactly("ch1", "ch3", "ch4", "ch10");
            assertThat(browser.text("[data-channel=ch1]"))
                    .contains("Running", "3.712 V", "−20.00 A", "26.4 °C", "42 %", "19.62 ± 0.02 Ah");
            assertThat(browser.all(".readings dd"))
                    .as("every reading fits its column")
                    .allMatch(reading ->
                            reading.getDomProperty("scrollWidth").equals(reading.getDomProperty("clientWidth")));
            assertThat(browser.all("[data-channel=ch1] .nyquist-plot .dot")).hasSize(13);
            assertThat(browser.text(".alarms"))
                    .containsSubsequence("ch3 tripped", "56.1 °C", "ch4 offline", "ch10 stale");
            assertThat(browser.text("[data-channel=ch10]")).contains("Stale", "Last heard 10 min ago");
            assertThat(struckThrough(browser, "ch10")).isTrue();
            assertThat(struckThrough(browser, "ch1")).isFalse();
            farm.hear("ch1", State.PAUSED, "", running, fresh);
            browser.awaitText("[data-channel=ch1]", "Paused");

            String firstTab = browser.driver().getWindowHandle();
            browser.driver().switchTo().newWindow(WindowType.TAB).get(farm.url + "/#/cells");
            browser.awaitText("tbody", "A-10");
            browser.press(".side", "Sign out");
            browser.driver().close();
            browser.driver().switchTo().window(firstTab);
            browser.await("#token");
            assertThat(browser.all(".tile")).isEmpty();
            browser.screenshot("sign-in");
            browser.await("#token").sendKeys(farm.token, Keys.ENTER);
            browser.await(".tile");
            assertThat(browser.errors()).isEmpty();

            farm.api.close();
            browser.awaitText(".lost .connection", "Not updated");
            assertThat(struckThrough(browser, "ch1")).isTrue();
            browser.press(".bar", "Emergency stop");
            browser.press("dialog", "Halt all channels");
            browser.awaitText("dialog", "Nothing is confirmed halted");
            browser.screenshot("lost");
            try (HttpApi back = HttpApi.start(
                    farm.vertx, farm.database, farm, new FarmAnalyses(), "127.0.0.1", farm.url.getPort())) {
                assertThat(back.port()).isEqualTo(farm.url.getPort());
                browser.awaitText(".connection", "Live");
                assertThat(struckThrough(browser, "ch1")).isFalse();
            }
        }
    }

    @Test
    void aRackOf256FetchesNoPlotsAndRewritesOnlyTheReadingsInSight() throws IOException {
        Needs.time();
        try (Browser browser = new Browser();
                ServedFarm farm = new ServedFarm()) {
            List<String> names =
                    IntStream.rangeClosed(1, 256).mapToObj("ch%03d"::formatted).toList();
            List<Long> runs = names.stream()
                    .map(name -> farm.startRun(name, "cell-" + name))
                    .toList();
            names.forEach(name -> farm.hear(name, State.RUNNING, "", runs.get(names.indexOf(name)), fresh));
            browser.signIn(farm.url, farm.token);
            browser.awaitText(".summary", "256 running");
            browser.screenshot("rack-256");
            WebElement first = browser.await("[data-channel=ch001] .readings");

            names.forEach(name -> farm.hear(name, State.IDLE, "", 0, fresh));
            farm.hear("ch256", State.TRIPPED, "too hot", 0, fresh);
            browser.awaitText(".alarms", "ch256 tripped");
            Eventually.until(
                    "the same element has the new reading",
                    () -> first.getText().contains("0.000 A"));
            WebElement last = browser.await("[data-channel=ch256][data-state=tripped] .readings");
            assertThat(last.getDomProperty("textContent")).contains("−20.00 A");
            browser.driver().executeScript("arguments[0].scrollIntoView()", last);
            Eventually.until("it catches up when in sight", () -> last.getText().contains("0.000 A"));
            assertThat(browser.driver()
                            .executeScript("return performance.getEntriesByType('resource').map(r => r.name).join()"))
                    .asString()
                    .contains("/me")
                    .doesNotContain("/api/v1/runs");

            browser.press(".segments", "Wall");
            browser.await("[data-density=wall] [data-state=tripped]");
            browser.screenshot("wall-256");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aPageThatIsReloadedWithoutTheDatabaseStillHalts() {
        Needs.time();
        try (Browser browser = new Browser();
                ServedFarm farm = new ServedFarm()) {
            farm.hear("ch1", State.RUNNING, "", farm.startRun("ch1", "A-01"), fresh);
            browser.signIn(farm.url, farm.token);
            farm.database.close();
            browser.driver().navigate().refresh();
            browser.press(".sign-in", "Emergency stop");
            browser.press("dialog", "Halt all channels");
            browser.awaitText("dialog", "1 channel halted");
            assertThat(farm.commands).containsExactly("ch1 ESTOP 0");
        }
    }

    private static boolean struckThrough(Browser browser, String channel) {
        return browser.await("[data-channel=" + channel + "] .reading")
                .getCssValue("text-decoration-line")
                .equals("line-through");
    }
}
