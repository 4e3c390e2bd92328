package cellfarm.cli.console;

import static cellfarm.cli.client.FarmConnection.encode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.Browser;
import cellfarm.cli.client.ServedFarm;
import cellfarm.core.message.ChannelStatus.State;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Every page over one recorded farm, whose names are awkward on purpose. No test here changes it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
class PagesTest {
    private static final String MARKUP = "A<script>x<b>=1+1 ?#%";
    private static final String CONTROLS = "main button, main a.button, .bar button, dialog button";

    private final Map<String, String> headings = new LinkedHashMap<>();
    private Browser browser;
    private ServedFarm farm;
    private long recorded;

    @BeforeAll
    void recordAFarm() {
        browser = new Browser();
        farm = new ServedFarm();
        recorded = farm.recordRun("ch1", MARKUP);
        long running = farm.startRun("ch2", "B=1+1");
        farm.addChannel("ch3");
        Instant fresh = Instant.now().plusSeconds(3600);
        farm.hear("ch1", State.TRIPPED, MARKUP, 0, fresh);
        farm.hear("ch2", State.RUNNING, "", running, fresh);
        farm.hear("ch3", State.IDLE, "", 0, fresh);
        String text = "name: x\ndescription: '" + MARKUP + "'\nsteps: [Rest for 1 hour]";
        farm.client.connection.send("PUT", "regimes/" + encode("<b>x"), Map.of("text", text));
        farm.client.connection.send(
                "PUT", "chambers/oven", Map.of("kind", "manual", "min_c", 0, "max_c", 60, "channels", List.of("ch3")));
        farm.client.connection.send(
                "POST",
                "lots",
                Map.of(
                        "name", "May",
                        "specification", farm.client.connection.get("lot-specifications/example"),
                        "serials", List.of("7<b>", "8=2+2", "9", "10", "11")));

        headings.put("runs", "Runs");
        for (String part : List.of("samples", "cycles", "spectrum", "results", "steps", "regime")) {
            headings.put("runs/" + recorded + "/" + part, "Run " + recorded);
        }
        headings.put("runs/" + running, "Run " + running);
        headings.put("cells", "Cells");
        for (String part : List.of("life", "impedance", "cycles", "runs")) {
            headings.put("cells/" + encode(MARKUP) + "/" + part, MARKUP);
        }
        headings.put("compare?cell=" + encode(MARKUP) + "&cell=" + encode("B=1+1"), "Compare cells");
        headings.put("regimes", "Regimes");
        headings.put("regimes/library/" + encode("<b>x"), "<b>x");
        headings.put("campaigns", "Campaigns");
        headings.put("campaigns/new", "New campaign");
        headings.put("lots", "Lots");
        headings.put("lots/new", "New lot");
        for (String part : List.of("overview", "cells", "packs", "specification")) {
            headings.put("lots/May/" + part, "May");
        }
        headings.put("lots/May/station", "Screening station");
        headings.put("chambers", "Chambers");
        headings.put("notices", "Notices");
        headings.put("import", "Import");
        for (String part : List.of("tokens", "agents", "calibration", "webhooks", "storage", "audit")) {
            headings.put("admin/" + part, "Administration");
        }
        headings.put("", "Rack");
    }

    @AfterAll
    void close() {
        if (farm != null) {
            browser.close();
            farm.close();
        }
    }

    @Test
    void zoomingGoesFromTheWholeRunToOneSampleAndNeverHidesASpike() throws IOException {
        browser.signIn(farm.url, farm.token);
        browser.go("runs/" + recorded, "Run");
        browser.awaitText(".window", "7,200 samples");
        assertThat(browser.all(".strip .step")).hasSize(2);
        assertThat(browser.text("[aria-label='Events in this window']")).contains("garbled line");
        assertThat(browser.all("rect.gap")).isNotEmpty();
        assertThat(lowestVoltageDrawn()).isCloseTo(ServedFarm.SPIKE_V, within(0.01));
        browser.screenshot("run");

        WebElement plots = browser.await(".timeline");
        int quarterPx = plots.getSize().width / 4;
        new Actions(browser.driver())
                .moveToElement(plots)
                .clickAndHold()
                .moveByOffset(quarterPx, 0)
                .release()
                .perform();
        Eventually.until("the window narrows", () -> !browser.text(".window").contains("7,200"));
        assertThat(lowestVoltageDrawn()).isCloseTo(ServedFarm.SPIKE_V, within(0.01));
        plots.sendKeys("+++++");
        browser.awaitText(".window", "each shown");
        plots.sendKeys("0");
        browser.awaitText(".window", "7,200 samples");

        browser.go("runs/" + recorded + "?from_s=4995&to_s=5005.5", "Run");
        browser.awaitText(".window", "11 samples, each shown");
        new Actions(browser.driver())
                .moveToElement(browser.all(".timeline .dot").get(5))
                .perform();
        assertThat(browser.awaitText(".timeline > .tip", "3.1000 V")).contains("01:23:20", "−20.0000 A");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theNyquistPlotHasEqualAxes() {
        Needs.time();
        browser.signIn(farm.url, farm.token);
        browser.go("runs/" + recorded + "/spectrum", "Run");
        browser.await("[aria-label='Nyquist plot'] .sigma");
        Object ratio = browser.driver().executeScript("""
                const perUnit = (axis) => {
                  const ticks = [...document.querySelectorAll(`[aria-label='Nyquist plot'] .${axis}-tick`)];
                  const [first, last] = [ticks[0], ticks.at(-1)];
                  const value = (tick) => Number(tick.textContent.replace('−', '-'));
                  return (last.getAttribute(axis) - first.getAttribute(axis)) / (value(last) - value(first));
                };
                return perUnit('x') / -perUnit('y');""");
        assertThat(((Number) ratio).doubleValue()).isCloseTo(1, within(0.005));
    }

    @Test
    void everyPageFitsATabletKeepsNamesAsTextAndLogsNoError() throws IOException {
        Needs.time();
        browser.signIn(farm.url, farm.token);
        browser.resize(768, 1024);
        for (Map.Entry<String, String> page : headings.entrySet()) {
            visit(page);
            browser.screenshot(
                    "tablet-" + page.getKey().replace(encode(MARKUP), "A").replaceAll("\\W+", "-"));
            assertThat(browser.all("body script, body b")).as(page.getKey()).isEmpty();
            assertThat(browser.text("main"))
                    .as(page.getKey())
                    .doesNotContain("undefined", "NaN", "[object", "not up to date");
            assertThat(browser.driver().executeScript("""
                    const stop = document.querySelector('.estop').getBoundingClientRect();
                    return document.documentElement.scrollWidth <= innerWidth && stop.right <= innerWidth && stop.top >= 0"""))
                    .as(page.getKey() + " fits, with the emergency stop in sight")
                    .isEqualTo(true);
            assertThat(browser.errors()).as(page.getKey()).isEmpty();
        }
        assertThat(browser.text(".tile .cell")).contains(MARKUP, "=1+1");
        assertThat(browser.text(".alarms")).contains(MARKUP);
    }

    @Test
    void aViewerIsOfferedNoChangeAndIsRefusedOne() {
        Needs.time();
        browser.signIn(farm.url, new Tokens(farm.database).create("visitor", Role.VIEWER));
        for (Map.Entry<String, String> page : headings.entrySet()) {
            visit(page);
            assertThat(browser.text(CONTROLS))
                    .as(page.getKey())
                    .doesNotContainPattern(
                            "(?m)^(Emergency|Start|Stop|Pause|Skip|Clear|Load|Save|Delete|Register|Make|Finish|Set|Enter|Add a|Revoke|Analyse|Acknowledge)\\b");
            assertThat(browser.all("#scan, .tile input")).isEmpty();
        }
        browser.press(".tile", "ch1");
        browser.awaitText("dialog", "Tripped");
        assertThat(browser.all("dialog button"))
                .extracting(WebElement::getAccessibleName)
                .containsExactly("Close");
        assertThat(browser.errors()).isEmpty();

        assertThat(browser.driver().executeScript("""
                return import('/console/farm/http.js').then(http => http.send('POST', 'estop')).catch(refusal => refusal.status)""")).isEqualTo(403L);
        assertThat(farm.commands).isEmpty();
    }

    @Test
    void theKeyboardAloneReachesAChannelItsRunAndTheEmergencyStop() {
        Needs.time();
        browser.signIn(farm.url, farm.token);
        browser.await(".tile");
        tabTo("Emergency stop");
        browser.keys(Keys.ENTER);
        browser.await("dialog");
        assertThat(focused()).isEqualTo("Halt all channels");
        browser.keys(Keys.ESCAPE);
        assertThat(focused()).isEqualTo("Emergency stop");

        tabTo("Select ch2");
        browser.keys(Keys.SPACE);
        assertThat(browser.awaitText(".chosen", "1 selected"))
                .contains("Pause", "Stop")
                .doesNotContain("Clear");
        tabTo("ch1");
        browser.keys(Keys.ENTER);
        tabTo("Run " + recorded);
        browser.keys(Keys.ENTER);
        browser.awaitText(".window", "7,200 samples");
        tabTo("Zoom in");
        browser.keys(Keys.ENTER);
        browser.awaitText(".window", "00:40:00 to 01:19:59 · 2,400 samples");
    }

    @Test
    void anotherSiteCannotStartARunInASignedInBrowser() throws IOException {
        Needs.time();
        HttpServer elsewhere = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        elsewhere.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.close();
        });
        elsewhere.start();
        try {
            browser.signIn(farm.url, farm.token);
            assertThat(browser.driver().manage().getCookies()).isEmpty();
            int before = farm.client.runs().size();
            browser.driver().get("http://127.0.0.1:" + elsewhere.getAddress().getPort());
            Object answered = browser.driver().executeScript("""
                    const body = JSON.stringify({cell: 'B=1+1', built_in_regime: 'check-up'});
                    return fetch(arguments[0], {method: 'POST', mode: 'no-cors', credentials: 'include', body}).then(() => 'sent');""", farm.url + "/api/v1/runs");
            assertThat(answered).isEqualTo("sent");
            assertThat(farm.client.runs()).hasSize(before);
        } finally {
            elsewhere.stop(0);
        }
    }

    private void visit(Map.Entry<String, String> page) {
        browser.go(page.getKey(), page.getValue());
        Eventually.until(
                page.getKey() + " has loaded", () -> !browser.text("main").contains("Loading…"));
    }

    private String focused() {
        return browser.driver().switchTo().activeElement().getAccessibleName();
    }

    private void tabTo(String name) {
        for (int presses = 0; presses < 100 && !focused().equals(name); presses++) {
            browser.keys(Keys.TAB);
        }
        assertThat(focused()).isEqualTo(name);
    }

    /** Read off the picture, by its own ticks. */
    private double lowestVoltageDrawn() {
        return ((Number) browser.driver().executeScript("""
                const plot = document.querySelector("[aria-label='Voltage over test time']");
                const [a, b] = [...plot.querySelectorAll('.y-tick')].map(tick => [tick.getAttribute('y') - 4, Number(tick.textContent)]);
                const band = plot.querySelector('.band').getBBox();
                return a[1] + (band.y + band.height - a[0]) * (b[1] - a[1]) / (b[0] - a[0]);""")).doubleValue();
    }
}
