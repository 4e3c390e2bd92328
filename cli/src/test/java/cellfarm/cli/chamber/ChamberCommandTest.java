package cellfarm.cli.chamber;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.client.ServedFarm;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ChamberCommandTest {
    private static final ServedFarm FARM = new ServedFarm();

    @AfterAll
    static void close() {
        FARM.close();
    }

    @Test
    void aManualChamberFromAddToRemove() {
        FARM.addChannel("ch01");
        FARM.client.addCell("A1", "nmc-20ah");
        FARM.client.load("A1", "ch01");
        assertThat(chamber("add fridge --manual --min -40 --max 30°C --channels ch01 --soak 30min")
                        .out())
                .contains("has no set point yet", "-40 °C to 30 °C", "30.0 min", "A1");
        assertThat(chamber("add fridge --manual --min 0 --max 9").err()).contains("--replace");
        assertThat(chamber("add oven --manual --min 0 --max 9 --channels ch01").err())
                .contains("already in chamber fridge");
        assertThat(chamber("set fridge -35").err()).contains("outside the limits of cell A1");
        assertThat(chamber("set fridge -10").out()).contains("must be set to -10 °C by hand");
        assertThat(chamber("confirm fridge -9.5").out()).contains("holds -10 °C");
        assertThat(chamber("confirm fridge 4").out()).contains("has a fault: admin found it at 4 °C");
        assertThat(chamber("set fridge 5").out()).contains("Next: 5.0 °C");
        assertThat(chamber("cancel fridge --json").json().path("next_c")).isEmpty();
        assertThat(chamber("list").out()).containsPattern("fridge +fault +-10.0 +4.0");
        assertThat(chamber("clear fridge --json").json().at("/cells/0/state").asText())
                .isEqualTo("confirming");

        JsonNode newest = FARM.client.connection.get("chambers/fridge/readings?limit=1");
        JsonNode older = FARM.client.connection.get(
                "chambers/fridge/readings?cursor=" + newest.path("next").asText());
        assertThat(List.of(newest, older))
                .map(page -> page.at("/readings/0/temperature_c").asDouble())
                .containsExactly(4.0, -9.5);
        assertThat(chamber("remove fridge").status()).isZero();
        assertThat(chamber("status fridge").err()).contains("there is no chamber 'fridge'");
        assertThat(FARM.client.connection.get("notices?open=true").path("notices"))
                .isEmpty();
    }

    @Test
    void badInputIsNamed() {
        Map.of(
                        "--min 0 --max 9", "either --watlow",
                        "--manual --min 9 --max 0", "must be below",
                        "--manual --min 0 --max 9V", "is a voltage",
                        "--manual --min 0 --max 9 --soak 15", "has no unit",
                        "--manual --min 0 --max 9 --channels nowhere", "no channel 'nowhere'",
                        "--watlow 127.0.0.1 --min 0 --max 9", "write tcp://HOST:PORT",
                        "--watlow tcp://127.0.0.1:1?unit=0 --min 0 --max 9", "from 1 to 247")
                .forEach((options, cause) -> {
                    Cli refused = chamber("add bad " + options);
                    assertThat(refused.err()).contains(cause);
                    assertThat(refused.status()).isEqualTo(2);
                });
        assertThat(chamber("status bad").status()).isEqualTo(2);
    }

    @Test
    void onlyAnAdminSaysWhereAChamberIs() {
        String operator = new Tokens(FARM.database).create("olive", Role.OPERATOR);
        assertThat(chamberAs(operator, "add mine --manual --min 0 --max 9").err())
                .contains("needs the role admin");
        assertThat(chamberAs(operator, "remove mine").err()).contains("needs the role admin");
    }

    private static Cli chamber(String words) {
        return chamberAs(FARM.token, words);
    }

    private static Cli chamberAs(String token, String words) {
        return Cli.run(Stream.of(("chamber " + words + " --url " + FARM.url + " --token " + token).split(" ", -1))
                .toArray());
    }
}
