package cellfarm.analysis.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalMarkTest {
    @ParameterizedTest
    @ValueSource(strings = {"1,234.5", "1 234.5", "1'234.5", "+1.2345E3"})
    void readsGroupedNumbers(String cell) {
        assertThat(DecimalMark.POINT.parse(cell)).isEqualTo(1234.5);
        assertThat(DecimalMark.COMMA.parse(
                        cell.replace(',', '_').replace('.', ',').replace('_', '.')))
                .isEqualTo(1234.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", "1d", "0x1p3", "Infinity", "1e999", "1,234", "1.2.3", "12,34.5", "3 V"})
    void refusesWhatIsNotPlainlyANumber(String cell) {
        assertThat(DecimalMark.POINT.parse(cell)).isNaN();
    }

    @Test
    void aCellThatReadsOnlyOneWayDecidesTheMark() {
        assertThat(DecimalMark.of(List.of("1,234", "0,5"), Separator.TAB)).contains(DecimalMark.COMMA);
        assertThat(DecimalMark.of(List.of("1,234", "0.5"), Separator.TAB)).contains(DecimalMark.POINT);
        assertThat(DecimalMark.of(List.of("1,234", "7"), Separator.TAB)).isEmpty();
    }
}
