package cellfarm.orchestrator.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

class CsvBytesTest {
    @Test
    void writesNumbersOfEveryLengthAsBigDecimalDoes() {
        Random random = new Random(1);
        CsvBytes csv = new CsvBytes();
        StringJoiner expected = new StringJoiner(",", "", "\n");
        for (int field = 0; field < 20_000; field++) {
            long scaled = field % 2 == 0
                    ? random.nextLong() >> random.nextInt(64)
                    : (long) Math.pow(10, random.nextInt(19)) - random.nextInt(2);
            int decimals = random.nextInt(16);
            csv.fixedPoint(scaled, decimals);
            expected.add(BigDecimal.valueOf(scaled, decimals).toPlainString());
        }
        csv.endRow();
        assertThat(new String(csv.take(), StandardCharsets.US_ASCII)).isEqualTo(expected.toString());
    }
}
