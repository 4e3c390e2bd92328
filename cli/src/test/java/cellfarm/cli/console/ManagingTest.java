package cellfarm.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Browser;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Campaigns, chambers, tokens and webhooks are set up from the browser, on a whole farm. */
class ManagingTest {
    private static final String CAMPAIGN = """
            version: 1
            name: short
            cell_type: nmc-20ah
            cells: [C1]
            matrix: {discharge_rate: 1C}
            reference_test: {every: 2 cycles}
            retire: {cycles: 4}
            """;

    @Test
    void aLabIsSetUpWithoutATerminal(@TempDir Path folder) throws IOException {
        Needs.time();
        try (Browser browser = new Browser();
                LiveFarm farm = new LiveFarm(folder, 2)) {
            browser.signIn(farm.url, farm.token);
            addAChamber(browser);
            startACampaign(browser);
            addAWebhook(browser, farm);
            String link = makeAToken(browser);
            assertThat(browser.errors())
                    .as("only the wrong campaign file was refused")
                    .singleElement()
                    .asString()
                    .contains("campaigns/plan");

            browser.driver().get(link);
            browser.awaitText(".who", "night shift");
            assertThat(browser.text(".side")).doesNotContain("Admin");
            int id = farm.client.connection.get("tokens").findValues("id").stream()
                    .mapToInt(JsonNode::asInt)
                    .max()
                    .orElseThrow();
            farm.client.connection.send("DELETE", "tokens/" + id, null);
            browser.awaitText(".sign-in", "does not accept that token");
        }
    }

    private static void addAChamber(Browser browser) throws IOException {
        browser.go("chambers", "Chambers");
        browser.press(".empty", "Add a chamber");
        browser.type("[name=name]", "oven");
        browser.type("[name=min_c]", "5");
        browser.type("[name=max_c]", "60");
        browser.await("dialog [aria-label=ch02]").click();
        browser.press("dialog", "Save");
        browser.press("main", "Set temperature");
        browser.type("[name=temperature_c]", "35");
        browser.press("dialog", "Set");
        browser.awaitText("main", "Set this chamber to 35.0 °C");
        browser.go("", "Rack");
        browser.awaitText("main .callout", "oven");
        browser.press("main .callout", "Open");
        browser.press("main", "Enter a reading");
        browser.type("[name=temperature_c]", "35.2");
        browser.press("dialog", "Enter");
        assertThat(browser.awaitText("main", "Holding")).contains("35.2 °C");
        browser.screenshot("chambers");
    }

    private static void startACampaign(Browser browser) throws IOException {
        browser.go("campaigns/new", "New campaign");
        browser.type(".code textarea", CAMPAIGN.replace("1C", "fast"));
        browser.press("main", "Make the plan");
        browser.awaitText(".problem", "Line 5");
        browser.type(".code textarea", CAMPAIGN);
        browser.press("main", "Make the plan");
        browser.awaitText("[aria-label=Plan]", "1 condition");
        browser.screenshot("campaign-plan");
        browser.press("main", "Start the campaign");
        browser.awaitText("[aria-label='What to load and unload']", "C1");
        browser.screenshot("campaign-tasks");
        browser.press("main", "Done");
        browser.awaitText(".summary", "1 running");
        browser.press("main", "End");
        browser.press("dialog", "End the campaign");
        browser.awaitText(".page-title", "Cancelled");
    }

    private static void addAWebhook(Browser browser, LiveFarm farm) throws IOException {
        browser.go("admin/webhooks", "Administration");
        browser.press("main", "Add a webhook");
        browser.type("[name=url]", farm.url + "/no-receiver");
        browser.press("dialog", "Add");
        browser.awaitText("dialog", "not shown again");
        browser.press("dialog", "Close");
        browser.press("main", "Test");
        browser.awaitText(".toasts", "404");
        browser.screenshot("webhooks");
        browser.press(".toasts", "Dismiss");
    }

    private static String makeAToken(Browser browser) throws IOException {
        browser.press(".tabs", "Tokens");
        browser.press("main", "New token");
        browser.type("[name=name]", "night shift");
        browser.press("dialog", "Make");
        browser.awaitText("dialog", "Sign-in link");
        String link = browser.all(".secret input").get(1).getDomProperty("value");
        browser.screenshot("token");
        browser.press("dialog", "Close");
        browser.press(".tabs", "Audit trail");
        assertThat(browser.awaitText("main", "POST /tokens")).contains("night shift", "PUT /chambers/oven");
        browser.screenshot("audit");
        return link;
    }
}
