package cellfarm.analysis.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ColumnTest {
    private static Row row(String line, int bytesAfter) {
        byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
        List<String> cells = Separator.COMMA.splitQuickly(
                (line + "\n".repeat(bytesAfter)).getBytes(StandardCharsets.UTF_8), 0, bytes.length);
        return new Row(1, cells != null ? cells : Separator.COMMA.split(line));
    }

    /** Each cell is the one above, or nearly: of every length, and differing in any one place. */
    @Property(seed = "1", tries = 200)
    void givesWhatEachRowItselfGives(@ForAll long seed) {
        Random random = new Random(seed);
        Column.Numbers numbers = new Column.Numbers(1, DecimalMark.POINT, 1000);
        Column.Texts texts = new Column.Texts(1);
        StringBuilder cell = new StringBuilder("1".repeat(random.nextInt(20)));
        for (int line = 0; line < 60; line++) {
            int place = random.nextInt(cell.length() + 1);
            switch (random.nextInt(4)) {
                case 0 -> cell.insert(place, '1');
                case 1 -> cell.delete(place, place + 1);
                case 2 ->
                    cell.replace(
                            place,
                            place + 1,
                            List.of("1", "1", "1", "2", "2", ".", " ", "-").get(random.nextInt(8)));
                default -> {}
            }
            String text = switch (random.nextInt(12)) {
                case 0 -> "too short";
                case 1 -> "°C," + cell + "7";
                case 2 -> "x,\"" + cell + "\"";
                default -> random.nextInt(200) + "," + cell + "," + random.nextInt(200);
            };
            Row row = row(text, random.nextInt(40));

            assertThat(texts.in(row))
                    .as(text)
                    .isEqualTo(Separator.COMMA.split(text).stream()
                            .skip(1)
                            .findFirst()
                            .orElse(""));
            assertThat(Double.valueOf(numbers.in(row)))
                    .as(text)
                    .isEqualTo(Double.valueOf(1000 * DecimalMark.POINT.parse(row.cell(1))));
        }
    }

    @Test
    void aColumnThatTheTableLacksIsBlank() {
        assertThat(new Column.Numbers(-1, DecimalMark.POINT, 1).in(row("1,2", 20)))
                .isNaN();
        assertThat(new Column.Texts(-1).in(row("1,2", 20))).isEmpty();
    }
}
