package cellfarm.agent.amplifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.link.LineReader;
import cellfarm.core.link.ByteLink;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class WireFormatTest {
    private final Commands commands = new Commands(Assumptions.DEFAULT, Assumptions.DEFAULT.nominalCalibration(31));

    @Test
    void commandsFollowThePublishedTable() {
        assertThat(commands.setUp(new Ladder(100, 90, 65_535), new Program.Backstop(2.8, 5.6, 56)))
                .isEqualTo("B" + "00100" + "00090" + "65535" + "3333" + "3063" + "8388607" + "4194304" + "01000"
                        + "01000" + "0".repeat(24));
        assertThat(commands.configuration(new Output.Current(-50, 1500)))
                .isEqualTo("CCP" + "-8388607" + "0000001500" + "0000000000" + "00001");
        assertThat(commands.configuration(new Output.Voltage(5.6, -5, 60_000)))
                .isEqualTo("CCD" + "-0838861" + "08388607" + "-0838861" + "0060000");
        assertThat(commands.configuration(new Output.Sine(5, 1010, 12)))
                .isEqualTo("COS" + "0838861" + "1010000000" + "00012");
    }

    @Test
    void aValueThatWouldOverflowItsFieldIsNeverSent() {
        assertThatThrownBy(() -> commands.configuration(new Output.Sine(1, 1, 100_000)))
                .hasMessageContaining("does not fit");
    }

    @Property(seed = "1")
    void dataLinesAreReadHoweverTheBytesArrive(
            @ForAll @IntRange(min = -8_388_607, max = 8_388_607) int voltageCounts,
            @ForAll @IntRange(min = -8_388_607, max = 8_388_607) int currentCounts,
            @ForAll @IntRange(min = 1, max = 50) int bytesPerRead)
            throws IOException {
        LineReader reader = readerOf(
                String.format("IREADY\r\nD%08d%08d40950001000200030004\n", voltageCounts, currentCounts), bytesPerRead);

        assertThat(nextLine(reader).text()).isEqualTo("IREADY");
        Sample sample = DataLines.asSample(nextLine(reader), 0);
        assertThat(List.of(sample.voltageCounts(), sample.currentCounts()))
                .containsExactly(voltageCounts, currentCounts);
        assertThat(sample.temperatureCounts()).containsExactly(1, 2, 3, 4, 4095);
    }

    @Property(seed = "2")
    void aLineWithAForeignCharacterIsNoSample(
            @ForAll @IntRange(max = 36) int at, @ForAll @IntRange(min = 'E', max = 255) int character)
            throws IOException {
        StringBuilder line = new StringBuilder("D05000000-000123427752775277527752775\n");
        line.setCharAt(at, (char) character);

        assertThat(DataLines.asSample(nextLine(readerOf(line.toString(), 64)), 0))
                .isNull();
    }

    @Property(seed = "3")
    void eachLineComesOnePeriodOfItsRungAfterTheLast(
            @ForAll @IntRange(max = 5) int fast,
            @ForAll @IntRange(max = 5) int medium,
            @ForAll @IntRange(max = 5) int slow,
            @ForAll @LongRange(max = 20) long lines) {
        Ladder ladder = new Ladder(fast, medium, slow);

        long periodMicros = lines < fast
                ? 1_000
                : lines < fast + medium ? 10_000 : lines < fast + medium + slow ? 100_000 : 1_000_000;
        assertThat(ladder.timeOfMicros(lines + 1) - ladder.timeOfMicros(lines)).isEqualTo(periodMicros);
        assertThat(Ladder.periodMicros(ladder.rungAfter(lines))).isEqualTo(periodMicros);
    }

    @Test
    void driftAndAStalledHostAreNotTakenForLostLines() {
        LagWatch watch = new LagWatch(0, 2_000);
        long lost = 0;
        for (long line = 1; line <= 3_600_000; line++) {
            long arrivesMicros = Math.round(line * 1000 * 1.0001) + 2_000 + line % 7 * 3_000;
            boolean stalled = arrivesMicros > 100_000_000 && arrivesMicros < 110_000_000;
            lost += watch.lostLines(line * 1000, stalled ? 110_000_000 : arrivesMicros, 1000);
        }
        assertThat(lost).isZero();
    }

    @Test
    void theEndOfAFullTerminalBufferIsNotTakenForTheLatestLine() {
        String line = "D" + "0".repeat(36) + "\n";
        LineReader reader = readerOf(line.repeat(300), 4095);

        assertThat(IntStream.rangeClosed(1, 300).filter(number -> {
                    while (!advance(reader)) {
                        // A line that two reads share takes both.
                    }
                    return reader.isFresh();
                }))
                .containsExactly(300);
    }

    private static LineReader nextLine(LineReader reader) throws IOException {
        assertThat(Stream.generate(() -> advance(reader)).limit(100).anyMatch(Boolean::booleanValue))
                .isTrue();
        return reader;
    }

    private static boolean advance(LineReader reader) {
        try {
            return reader.next(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static LineReader readerOf(String text, int bytesPerRead) {
        ByteBuffer bytes = StandardCharsets.ISO_8859_1.encode(text);
        return new LineReader(new ByteLink() {
            @Override
            public int read(byte[] into, long timeoutMicros) {
                int count = Math.min(bytesPerRead, bytes.remaining());
                bytes.get(into, 0, count);
                return count;
            }

            @Override
            public void write(byte[] unused) {}

            @Override
            public void close() {}
        });
    }
}
