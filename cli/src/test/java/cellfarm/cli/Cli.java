package cellfarm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** Runs the cellfarm command in this JVM and keeps what it printed. */
public record Cli(int status, String out, String err) {
    public static Cli run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(args).map(String::valueOf).toArray(String[]::new));
        return new Cli(status, out.toString(), err.toString());
    }

    /** The output of a command that must have succeeded. */
    public JsonNode json() {
        assertThat(status).as(err).isZero();
        return Json.read(out, JsonNode.class);
    }
}
