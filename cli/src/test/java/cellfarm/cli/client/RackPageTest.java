package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Browser;
import cellfarm.core.message.ChannelStatus.State;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class RackPageTest {
    @Test
    void theLinkSignsInAndShowsTheRackLive() throws IOException {
        try (Browser browser = new Browser();
                ServedFarm farm = new ServedFarm()) {
            long running = farm.recordRun("ch1", "A1 <script>");
            farm.recordRun("ch2", "A-02");
            farm.startRun("ch3", "A-03");
            farm.addChannel("ch4");
            farm.recordRun("ch10", "A-10");
            Instant fresh = Instant.now().plusSeconds(3600);
            farm.hear("ch1", State.RUNNING, "", running, fresh);
            farm.hear("ch2", State.IDLE, "", 0, fresh);
            farm.hear("ch3", State.TRIPPED, "the cell reached 56.1 °C, above its limit of 55 °C", 0, fresh);
            farm.hear("ch10", State.IDLE, "", 0, Instant.now().minusSeconds(600));

            browser.driver().get(farm.url + "/#token=" + farm.token);
            browser.await(".tile:nth-child(1) .voltage-plot canvas");
            browser.await(".tile:nth-child(5) .voltage-plot canvas");
            browser.screenshot("rack");
            assertThat(browser.driver().getCurrentUrl()).isEqualTo(farm.url + "/");
            assertThat(browser.all(".channel"))
                    .extracting(name -> name.getText())
                    .containsExactly("ch1", "ch2", "ch3", "ch4", "ch10");
            assertThat(browser.await(".tile").getText())
                    .contains("A1 <script>", "Running", "3.7123 V", "19.62 Ah", "± 0.02 Ah");
            assertThat(browser.all(".readings dd"))
                    .as("every reading fits its column")
                    .allMatch(reading ->
                            reading.getDomProperty("scrollWidth").equals(reading.getDomProperty("clientWidth")));
            assertThat(browser.all(".tile:nth-child(1) .nyquist-plot circle")).hasSize(13);
            assertThat(browser.await("[data-state=tripped]").getText()).contains("Tripped", "56.1 °C");
            assertThat(browser.await(".stale:nth-child(5)").getText()).contains("Last heard 10 min ago");
            farm.hear("ch1", State.PAUSED, "", running, fresh);
            browser.await("[data-state=paused]");

            browser.await("#sign-out").click();
            assertThat(browser.all(".tile")).isEmpty();
            browser.screenshot("sign-in");
            browser.await("#token").sendKeys(farm.token, Keys.ENTER);
            browser.await(".tile");
            assertThat(browser.errors()).isEmpty();

            farm.api.close();
            assertThat(browser.await(".lost #connection").getText()).contains("Not updated");
            browser.screenshot("lost");
        }
    }
}
