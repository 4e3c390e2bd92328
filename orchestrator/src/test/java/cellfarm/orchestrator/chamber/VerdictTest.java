package cellfarm.orchestrator.chamber;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.input.BadInputException;
import cellfarm.schema.chamber.Chamber.Watch;
import java.time.Instant;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class VerdictTest {
    private static final Watch FRESH = new Watch(false, null, 0, null, 0, null);
    private static final int NEVER = -1;

    @Property(seed = "1", tries = 50)
    void aNoisyApproachOfAnyUsualSpeedIsNoFault(
            @ForAll @IntRange(min = -40, max = 100) int startC, @ForAll @IntRange(min = 60, max = 3600) int tauS) {
        Random noise = new Random(tauS);
        assertThat(faultAtS(
                        timeS -> 45 + (startC - 45) * Math.exp(-(double) timeS / tauS) + noise.nextDouble(-0.2, 0.2)))
                .isEqualTo(NEVER);
    }

    @Test
    void anOpenDoorIsForgivenForTwoMinutesAndARunawayNotAtAll() {
        assertThat(faultAtS(timeS -> timeS >= 100 && timeS < 200 ? 37 : 45)).isEqualTo(NEVER);
        assertThat(faultAtS(timeS -> timeS >= 100 ? 37 : 45)).isEqualTo(220);
        assertThat(faultAtS(timeS -> timeS >= 100 ? 60 : 45)).isEqualTo(100);
    }

    @Test
    void aChamberThatNeverGetsThereOrGoesTheWrongWayHasAFault() {
        assertThat(faultAtS(timeS -> 25)).isEqualTo(1800);
        assertThat(faultAtS(timeS -> 25 - timeS / 60.0)).isEqualTo(250);
    }

    @Test
    void silenceTakesThreeFailuresAndHalfAMinute() {
        Watch once = Verdict.ofFailure(FRESH, "gone", Instant.EPOCH).watch();
        assertThat(Verdict.ofFailure(once, "gone", Instant.ofEpochSecond(3600)).fault())
                .isNull();
        Watch twice = Verdict.ofFailure(once, "gone", Instant.ofEpochSecond(2)).watch();
        assertThat(Verdict.ofFailure(twice, "gone", Instant.ofEpochSecond(29)).fault())
                .isNull();
        assertThat(Verdict.ofFailure(twice, "gone", Instant.ofEpochSecond(30)).fault())
                .isEqualTo("gone");
    }

    @Property(seed = "2")
    void anAddressIsReadOrRefused(
            @ForAll @Chars({':', '?', '&', '=', '/', '0', '9', 'x'}) @StringLength(max = 6) String inserted,
            @ForAll @IntRange(max = 24) int at) {
        try {
            ModbusAddress address = ModbusAddress.parse(new StringBuilder("tcp://127.0.0.1:5?unit=2")
                    .insert(at, inserted)
                    .toString());
            assertThat(address.unit()).isBetween(1, 247);
            assertThat(address.port()).isBetween(address.transport() == ModbusAddress.Transport.RTU ? 0 : 1, 65_535);
        } catch (BadInputException refusal) {
            assertThat(inserted).isNotEmpty();
        }
    }

    /** With a set point of 45 °C and a reading every ten seconds for six hours. */
    private static int faultAtS(IntToDoubleFunction airC) {
        Watch watch = FRESH;
        for (int timeS = 0; timeS < 6 * 3600; timeS += 10) {
            WatlowF4.Display display = new WatlowF4.Display(airC.applyAsDouble(timeS), 45, 0.1, 0);
            Verdict verdict = Verdict.of(watch, display, 45, 2, Instant.ofEpochSecond(timeS));
            if (verdict.fault() != null) {
                return timeS;
            }
            watch = verdict.watch();
        }
        return NEVER;
    }
}
