package cellfarm.analysis.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainCellsTest {
    private static final List<String> PIECES = List.of(
            ",", ",", ",", ",", ";", "\t", "|", " ", "\"", "\"1,5\"", "\" a \"", "\"\"", "=", "12", "0.5", "-", "e3",
            "#", "\u001f", "\0", "\u007f", "\u00a0");

    /** Between neighbours that it must not look at. */
    private static List<String> splitQuickly(Separator separator, String line) {
        byte[] block = ("\",\n" + line + "\n1,\"23456789012345678").getBytes(StandardCharsets.UTF_8);
        return separator.splitQuickly(block, 3, block.length - 21);
    }

    @Property(seed = "1", tries = 3000)
    void anyLineThatItTakesHasTheCellsOfTheGeneralSplit(@ForAll long seed) {
        Random random = new Random(seed);
        String line = random.ints(random.nextInt(14), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
        for (Separator separator : Separator.values()) {
            List<String> quick = splitQuickly(separator, line);
            if (quick != null) {
                Row row = new Row(1, quick);
                Row general = new Row(1, separator.split(line));
                assertThat(List.copyOf(quick)).as(line).isEqualTo(general.cells());
                for (int column = 0; column <= quick.size(); column++) {
                    assertThat(row.initial(column)).isEqualTo(general.initial(column));
                    for (DecimalMark mark : DecimalMark.values()) {
                        assertThat(Double.valueOf(row.number(column, mark)))
                                .isEqualTo(Double.valueOf(general.number(column, mark)));
                    }
                }
            }
        }
    }

    @Property(seed = "1", tries = 300)
    void aCharacterNextToTheDigitsIsNoDecimal(@ForAll long seed) {
        Random random = new Random(seed);
        for (char stray : "/:~ x".toCharArray()) {
            String cell = new StringBuilder("0.12345678901234")
                    .insert(3 + random.nextInt(12), stray)
                    .toString();

            assertThat(new Row(1, splitQuickly(Separator.TAB, cell)).number(0, DecimalMark.POINT))
                    .as(cell)
                    .isNaN();
        }
    }

    @Property(seed = "1", tries = 3000)
    void marksAndSignsAnywhereGiveWhatTheGeneralParserGives(@ForAll long seed) {
        Random random = new Random(seed);
        String cell = random.ints(random.nextInt(21), 0, 26)
                .mapToObj(at -> "00000000000123456789..,-+/".substring(at, at + 1))
                .collect(Collectors.joining());
        for (DecimalMark mark : DecimalMark.values()) {
            assertThat(Double.valueOf(new Row(1, splitQuickly(Separator.TAB, cell)).number(0, mark)))
                    .as(cell)
                    .isEqualTo(Double.valueOf(mark.parse(cell)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5, 2 ,CC_CHG,,",
                "\"1,5\",\"a\",3",
                ",,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,1"
            })
    void takesOrdinaryLines(String line) {
        assertThat(splitQuickly(Separator.COMMA, line)).isEqualTo(Separator.COMMA.split(line));
    }

    @Property(seed = "1", tries = 300)
    void numbersHaveEveryBitOfTheJdksOwn(@ForAll long seed) {
        Random random = new Random(seed);
        for (int length = 1; length < 24; length++) {
            String digits =
                    random.ints(length, 0, 10).mapToObj(Integer::toString).collect(Collectors.joining());
            String cell = (random.nextBoolean() ? "-" : "")
                    + new StringBuilder(digits).insert(random.nextInt(length + 1), '.')
                    + (random.nextInt(4) == 0 ? "E" + (random.nextInt(600) - 320) : "");
            assertThat(Double.valueOf(new Row(1, splitQuickly(Separator.TAB, cell)).number(0, DecimalMark.POINT)))
                    .as(cell)
                    .isEqualTo(Double.valueOf(cell));
        }
    }
}
