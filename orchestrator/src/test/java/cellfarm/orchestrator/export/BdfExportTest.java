package cellfarm.orchestrator.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Scale;
import cellfarm.core.sample.Totals;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class BdfExportTest {
    private static final Scale MILLI = new Scale(1e-3, 0);

    @Property(seed = "1")
    void writtenNumbersGiveBackTheirCounts(
            @ForAll @IntRange(min = -8_388_607, max = 8_388_607) int counts,
            @ForAll @DoubleRange(min = -9, max = 1) double exponent,
            @ForAll @DoubleRange(min = -273, max = 10) double offset) {
        Scale scale = new Scale(Math.pow(10, exponent), offset);
        CsvBytes csv = new CsvBytes();
        csv.number(scale.toUnits(counts), CsvBytes.decimalsFor(scale));
        csv.endRow();
        assertThat(scale.toCounts(Double.parseDouble(new String(csv.take(), StandardCharsets.US_ASCII))))
                .isEqualTo(counts);
    }

    @Test
    void writesSignsZerosAndEmptyFields() {
        CsvBytes csv = new CsvBytes();
        csv.number(-0.05, 3);
        csv.number(-0.0001, 3);
        csv.number(Double.NaN, 1);
        csv.fixedPoint(0, 0);
        csv.number(1e20, 9);
        csv.endRow();
        assertThat(csv.take()).asString().isEqualTo("-0.050,0.000,,0,1.0E20\n");
    }

    @Property(seed = "2")
    void countersNeverFallAndMeetTheChunksTotals(
            @ForAll @Size(min = 2, max = 40) List<@IntRange(min = -5000, max = 5000) Integer> currentsMa) {
        Totals first = new Totals(1, 2, 3, 4);
        Totals last = new Totals(1.5, 2.25, 5, 4);
        Chunk chunk = chunk(currentsMa, first, last);
        List<double[]> counters =
                Counter.ofRun().stream().map(counter -> counter.through(chunk)).toList();
        counters.forEach(values -> assertThat(values).isSorted());
        assertThat(counters).extracting(values -> values[0]).containsExactly(1.0, 2.0, 3.0, 4.0);
        assertThat(counters).extracting(values -> values[values.length - 1]).containsExactly(1.5, 2.25, 5.0, 4.0);
    }

    @Test
    void chargeIsCountedWhereTheCurrentFlowed() {
        Chunk chunk = chunk(List.of(1000, 1000, 0, -1000, -1000), Totals.ZERO, new Totals(3, 6, 0, 0));
        assertThat(Counter.ofRun().get(0).through(chunk)).containsExactly(new double[] {0, 2, 3, 3, 3}, within(1e-12));
        assertThat(Counter.ofRun().get(1).through(chunk)).containsExactly(new double[] {0, 0, 0, 2, 6}, within(1e-12));
    }

    @Test
    void fileNamesAreSafeAndDistinct() {
        assertThat(BdfExport.fileName("NMC-01.a")).isEqualTo("NMC-01.a.bdf.csv");
        assertThat(Stream.of("../a", "a/b", "a:b", "a_b", "-rf", "CON", "a\"\r\nb", "セル")
                        .map(BdfExport::fileName))
                .allMatch(name -> name.matches("(?!CON)\\w[\\w.-]*\\.bdf\\.csv"))
                .doesNotHaveDuplicates();
    }

    private static Chunk chunk(List<Integer> currentsMa, Totals first, Totals last) {
        return Chunk.of(
                1,
                new Calibration(MILLI, MILLI, MILLI, 0),
                first,
                last,
                IntStream.range(0, currentsMa.size())
                        .mapToObj(
                                row -> new Sample(row * 1_000_000L, 3700, currentsMa.get(row), new int[Sample.SENSORS]))
                        .toList());
    }
}
