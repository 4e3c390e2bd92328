package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Browser;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A real browser that is signed in to the console visits another site, which the test serves on loopback. */
class CrossSiteTest {
    private static final String ATTEMPTS = """
            const [runs, token, done] = arguments;
            const body = '{"cell": "A1", "built_in_regime": "capacity"}';
            const post = options => fetch(runs, {method: 'POST', body, ...options}).then(answer => answer.type, () => 'blocked');
            Promise.all([
                post({mode: 'no-cors', credentials: 'include'}),
                post({headers: {Authorization: 'Bearer ' + token}}),
            ]).then(done);""";

    @Test
    void noOtherSiteCanStartARunEvenWithTheToken() {
        Needs.time();
        try (ServedFarm farm = new ServedFarm();
                Browser browser = new Browser()) {
            farm.client.addCell("A1", "nmc-20ah");
            String runs = farm.url + "/api/v1/runs";
            int port = farm.vertx
                    .createHttpServer()
                    .requestHandler(
                            request -> request.response()
                                    .putHeader("Content-Type", "text/html")
                                    .end(
                                            "<form method=post enctype=text/plain action=" + runs
                                                    + "><input name='{\"cell\": \"A1\", \"built_in_regime\": \"capacity\", \"driver\": \"a' value='b\"}'></form>"))
                    .listen(0, "127.0.0.1")
                    .await()
                    .actualPort();
            browser.driver().get(farm.url + "/#token=" + farm.token);
            Eventually.until(
                    "it has signed in", () -> !farm.contract.operationsSeen().isEmpty());

            browser.driver().get("http://localhost:" + port);
            assertThat(browser.driver().executeAsyncScript(ATTEMPTS, runs, farm.token))
                    .isEqualTo(List.of("opaque", "blocked"));
            browser.await("form").submit();
            Eventually.until(
                    "the form is refused",
                    () -> String.valueOf(browser.driver().getPageSource()).contains("401"));
            assertThat(farm.count("runs")).isZero();

            browser.driver().get(farm.url.toString());
            browser.driver().executeAsyncScript(ATTEMPTS, runs, farm.token);
            assertThat(farm.count("runs"))
                    .as("the same script on the farm's own page")
                    .isOne();
        }
    }
}
