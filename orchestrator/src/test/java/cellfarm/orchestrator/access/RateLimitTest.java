package cellfarm.orchestrator.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    private long nowMicros;
    private final RateLimit limit = new RateLimit(10, 50, () -> nowMicros);

    @Test
    void eachKeyGetsItsBurstAndThenItsRate() {
        assertThat(admitted("a")).isEqualTo(50);
        assertThat(admitted("b")).isEqualTo(50);
        nowMicros += 500_000;
        assertThat(admitted("a")).isEqualTo(5);
        nowMicros += 3_600_000_000L;
        assertThat(admitted("a")).isEqualTo(50);
    }

    private long admitted(String key) {
        return IntStream.range(0, 100).filter(attempt -> limit.admits(key)).count();
    }
}
