package cellfarm.core.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextDecodingTest {
    private static final String TEXT = "max: 45 °C\r\nstep: 5 µA\n";

    @Property(seed = "1", tries = 100)
    void everyEncodingGivesTheSameTextWhereverItsFirstSignComes(
            @ForAll("encodings") String encoding,
            @ForAll boolean marked,
            @ForAll @IntRange(min = 16_360, max = 16_390) int lead) {
        String text = "x".repeat(lead) + TEXT;
        String mark = marked && encoding.startsWith("UTF") ? Character.toString(0xFEFF) : "";
        assertThat(TextDecoding.decode((mark + text).getBytes(Charset.forName(encoding)), "f"))
                .isEqualTo(text);
    }

    @Provide
    Arbitrary<String> encodings() {
        return Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
    }

    @Test
    void anEmptyFileIsEmptyText() {
        assertThat(TextDecoding.decode(new byte[0], "f")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"GBK, 电池测试", "windows-1251, Ячейка", "windows-1253, κύτταρο"})
    void refusesWordsInAnotherCodePageAndTakesThemInUtf8(Charset charset, String word) {
        String text = "steps: []\nname: " + word;

        assertThatThrownBy(() -> TextDecoding.decodeWords(text.getBytes(charset), "f"))
                .hasMessageContainingAll("line 2", "Save it as UTF-8");
        assertThat(TextDecoding.decodeWords(text.getBytes(Charset.forName("UTF-8")), "f"))
                .isEqualTo(text);
    }

    @Test
    void takesWesternWordsInWindows1252() {
        String text = "Größe, päästö, ação, «été» ±5 °C ————";

        assertThat(TextDecoding.decodeWords(text.getBytes(Charset.forName("windows-1252")), "f"))
                .isEqualTo(text);
    }

    @Test
    void refusesBinaryFiles() {
        assertThatThrownBy(() -> TextDecoding.decode(new byte[] {'P', 'K', 3, 4, 20, 0}, "book.xlsx"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("book.xlsx", "binary");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, windows-1252", "windows-1252, UTF-8"})
    void refusesMixedEncodingsWithTheLine(Charset first, Charset second) {
        ByteArrayOutputStream mixed = new ByteArrayOutputStream();
        mixed.writeBytes(TEXT.getBytes(first));
        mixed.writeBytes(TEXT.getBytes(second));
        assertThatThrownBy(() -> TextDecoding.decode(mixed.toByteArray(), "f"))
                .hasMessageContainingAll("line 3", "another encoding");
    }
}
