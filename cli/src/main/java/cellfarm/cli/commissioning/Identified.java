package cellfarm.cli.commissioning;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.agent.link.LineReader;
import cellfarm.agent.link.Links;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What answered on a port when it was asked what it is.
 *
 * @param driver null when nothing known did
 * @param note for people
 */
record Identified(
        @Nullable String driver,
        @Nullable String model,
        @Nullable Integer baud,
        String note) {
    private static final List<Integer> BAUDS = List.of(57_600, 9600, 19_200, 38_400);
    private static final long ANSWER_MICROS = 700_000;
    /** A break, then a question. Neither changes a source-measure unit's output, and an amplifier rejects both. */
    private static final String QUESTION = "\u0003\r*IDN?\r\n";

    static Identified ask(String port) {
        try {
            if (Links.isConnectedTo(port)) {
                return new Identified(null, null, null, "in use by another program");
            }
            for (int baud : Links.isTcp(port) ? BAUDS.subList(0, 1) : BAUDS) {
                try (ByteLink link = Links.opener(port, baud).open()) {
                    Optional<Identified> found = ask(link, baud);
                    if (found.isPresent()) {
                        return found.get();
                    }
                }
            }
            return new Identified(null, null, null, "no answer");
        } catch (IOException e) {
            return new Identified(null, null, null, String.valueOf(e.getMessage()));
        }
    }

    private static Optional<Identified> ask(ByteLink link, int baud) throws IOException {
        link.write(QUESTION.getBytes(StandardCharsets.US_ASCII));
        LineReader lines = new LineReader(link);
        long deadlineMicros = Clock.SYSTEM.monotonicMicros() + ANSWER_MICROS;
        boolean late = false;
        while (!late) {
            late = Clock.SYSTEM.monotonicMicros() > deadlineMicros && lines.isFresh();
            String line = lines.next(ANSWER_MICROS / 7) ? lines.text() : "";
            Optional<Model> model = KeithleyDriver.modelIn(line);
            if (model.isPresent()) {
                return Optional.of(new Identified(
                        KeithleyDriver.NAME,
                        model.get().number(),
                        baud,
                        "Keithley " + model.get().number()));
            }
            if (line.matches("D[-+\\d]{36}|E[A-Z ]{4,64}")) {
                return Optional.of(
                        new Identified(Amplifier.CAPABILITIES.driver(), null, null, "probably an amplifier"));
            }
        }
        return Optional.empty();
    }
}
