package cellfarm.analysis.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.schema.ingest.ArrivingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ByteLinesTest {
    private static final List<String> PIECES =
            List.of("\n", "\r", "\r\n", "\r\n", "1", "\t", "°", "Ċ", "🔋", "3.7512,-10.002");

    @Property(seed = "1", tries = 60)
    void everyLineIsFoundWhereverABlockEnds(@ForAll long seed, @ForAll boolean isWide) throws IOException {
        String text = new Random(seed)
                .ints(70_000, 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
        Path file = Files.writeString(Files.createTempFile("lines", ".txt"), text, isWide ? UTF_16 : UTF_8);
        List<String> lines = new ArrayList<>();
        try {
            ByteLines.forEach(
                    ArrivingFile.whole(file),
                    isWide,
                    (number, block, from, to, share) ->
                            lines.add(new String(block, from, to - from, UTF_8)) && number == lines.size());
        } finally {
            Files.delete(file);
        }

        assertThat(lines).isEqualTo(List.of(text.split("\r\n|\r|\n", -1)));
    }
}
