package cellfarm.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Model.CommandSpec;

class SettingsTest {
    @TempDir
    Path folder;

    @Test
    void aFlagBeatsTheEnvironmentWhichBeatsTheFile() throws IOException {
        Path file = file("port: 1\nmqtt_port: 2\ncluster_port: 3\nallow_plaintext: yes\ndata: my ${HOME} farm\n");
        Map<String, String> environment =
                Map.of("CELLFARM_CONFIG", file.toString(), "CELLFARM_PORT", "11", "CELLFARM_MQTT_PORT", "12");

        CommandSpec command = parse(environment, "orchestrator", "--port", "21");

        assertThat(List.of("--port", "--mqtt-port", "--cluster-port", "--host", "--allow-plaintext", "--data"))
                .map(flag -> valueOf(command, flag))
                .containsExactly(21, 12, 3, "127.0.0.1", true, folder.resolve("my ${HOME} farm"));
    }

    @Test
    void aSettingReachesOnlyTheCommandsThatItIsFor() throws IOException {
        String flag = "--config=" + file("data: /farm\nrack: /rack.yaml\nport: 1\ntoken: person\nagent_token: agent\n");

        assertThat(valueOf(parse(Map.of(), "demo", flag), "--data")).isNull();
        assertThat(valueOf(parse(Map.of(), "simulator", flag), "--port")).isNull();
        assertThat(valueOf(parse(Map.of(), "token", "create", "x", flag), "--rack"))
                .isNull();
        assertThat(valueOf(parse(Map.of(), flag, "up"), "--rack")).isEqualTo(Path.of("/rack.yaml"));
        assertThat(valueOf(parse(Map.of(), "agent", flag), "--token")).isEqualTo("agent");
        assertThat(valueOf(parse(Map.of(), "cell", "list", flag), "--token")).isEqualTo("person");
        for (String command : List.of("status", "backup x", "worker", "token recover", "up")) {
            assertThat(valueOf(parse(Map.of(), (flag + "\n" + command.replace(' ', '\n')).split("\n")), "--data"))
                    .as(command)
                    .isEqualTo(Path.of("/farm"));
        }
    }

    @Test
    void everyMistakeInAFileIsNamedWithItsLine() throws IOException {
        Cli refused =
                Cli.run("config", "--config", file("prot: 80\n\nmqtt_port: 70000\nallow_plaintext: maybe\ntls: [a]\n"));

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err())
                .contains(
                        "line 1: Unknown key 'prot'. Did you mean 'port'?",
                        "line 3: mqtt_port must be a port from 0 to 65535, not '70000'",
                        "line 4: allow_plaintext must be true or false",
                        "line 5: ");
        assertThat(Cli.run("status", "--config", folder.resolve("none.yaml")).err())
                .contains("no such file");
        assertThat(Cli.run("config", "--config", file("# nothing yet\n")).status())
                .isZero();
    }

    @Test
    void aBadVariableStopsOnlyACommandThatNeedsIt() {
        Settings settings = Settings.read(List.of(), Map.of("CELLFARM_PORT", "eighty"));
        StringWriter printed = new StringWriter();
        PrintWriter both = new PrintWriter(printed, true);

        assertThat(Main.parser(settings).setOut(both).execute("regime", "list")).isZero();
        assertThat(Main.parser(settings)
                        .setErr(both)
                        .execute("up", "--rack", folder.resolve("none").toString()))
                .isEqualTo(2);
        assertThat(printed.toString())
                .contains("cellfarm: CELLFARM_PORT must be a port from 0 to 65535, not 'eighty'.");
    }

    @Test
    void theListShowsSourcesAndNoSecretHoweverTheFileWasSaved() throws IOException {
        Path file = Files.writeString(
                folder.resolve("notepad.yaml"),
                "\uFEFFdb_url: postgresql://u:hunter2@h/d\r\nport: 81\r\n",
                StandardCharsets.UTF_16LE);

        assertThat(Cli.run("config", "--config", file).out())
                .containsPattern("port +CELLFARM_PORT +81 +.*notepad.yaml, line 2")
                .contains("(hidden)")
                .doesNotContain("hunter2");
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("cellfarm.yaml"), text);
    }

    private static CommandSpec parse(Map<String, String> environment, String... arguments) {
        return Shell.parse(Settings.read(List.of(arguments), environment), List.of(arguments));
    }

    private static Object valueOf(CommandSpec command, String flag) {
        return command.findOption(flag).getValue();
    }
}
