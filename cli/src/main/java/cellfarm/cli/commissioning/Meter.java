package cellfarm.cli.commissioning;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Whoever stands at the reference meter: a person, or a program. */
@FunctionalInterface
interface Meter {
    /** What is asked. A program is given its name in lower case. */
    enum Question {
        SHORT,
        CELL,
        VOLTAGE,
        CURRENT
    }

    /** One line of answer. It may take as long as it likes. */
    String ask(Question question, String prompt) throws IOException;

    static Meter person(InputStream in, Consumer<String> say) {
        BufferedReader lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
        return (question, prompt) -> {
            say.accept(prompt);
            String line = lines.readLine();
            if (line == null) {
                throw new BadInputException(
                        "the input ended before the calibration did; for a script, give --meter PROGRAM");
            }
            return line.strip();
        };
    }

    static Meter program(Path program, Consumer<String> say) {
        return (question, prompt) -> {
            String answer = Programs.firstLine(
                    List.of(program.toAbsolutePath().toString(), Json.nameOf(question)),
                    Duration.ofMinutes(1),
                    ProcessBuilder.Redirect.INHERIT);
            say.accept(Json.nameOf(question) + ": " + (answer.isEmpty() ? "done" : answer.replaceAll("\\p{Cc}", "?")));
            return answer;
        };
    }
}
