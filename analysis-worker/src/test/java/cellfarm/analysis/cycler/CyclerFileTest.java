package cellfarm.analysis.cycler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.analysis.cycling.CycleTable;
import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CyclerFileTest {
    /** An hour at 2 A, and an hour at -1 A. */
    private static final String CLEAN =
            "Time (s),Voltage (V),Current (A)~0,3.5,2~1800,3.8,2~3600,4.1,2~3600,4.0,-1~5400,3.8,-1~7200,3.6,-1~";

    @TempDir
    Path folder;

    private static CycleTable read(Path file, String options) {
        CycleTable table = new CycleTable();
        CyclerFile.open(
                        file,
                        new ReadOptions(Stream.of(options.split(" "))
                                .filter(pair -> pair.contains("="))
                                .collect(Collectors.toMap(pair -> pair.split("=")[0], pair -> pair.split("=")[1]))))
                .read(table::add);
        return table;
    }

    private CycleTable read(String text, String options) throws IOException {
        return read(Files.writeString(folder.resolve("log.txt"), text.replace('~', '\n')), options);
    }

    private static void assertClean(CycleTable table) {
        assertThat(new double[] {
                    table.durationS(),
                    table.totals().chargeAh(),
                    table.totals().dischargeAh(),
                    table.totals().chargeWh(),
                    table.cycles().size()
                })
                .containsExactly(new double[] {7200, 2, 1, 7.6, 1}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '@',
            ignoreLeadingAndTrailingWhitespace = false,
            value = {
                CLEAN + "@-",
                "Cell 7~~Zeit [min];Spannung [mV];Strom [mA]~0;3500;2000,0~30;3800;2000~~60;4100;2000~60;4000;-1000~90;3800;-1000~120;3600;-1000@-",
                "time\tU\tI~h\tV\tA~0\t3.5\t2~0.5\t3.8\t2~1\t4.1\t2~1\t4\t-1~1.5\t3.8\t-1~2\t3.6\t-1@-",
                "Timestamp,voltage_V,current_A~31.01.2026 23:00:00,3.5,2~31.01.2026 23:30:00,3.8,2~01.02.2026 00:00:00,4.1,2~01.02.2026 00:00:00,4,-1~01.02.2026 00:30:00,3.8,-1~01.02.2026 01:00:00,3.6,-1@-",
                "Date,voltage_V,current_A~03/04/26 11:00 PM,3.5,2~03/04/26 11:30 PM,3.8,2~04/04/26 12:00 AM,4.1,2~04/04/26 12:00 AM,4,-1~04/04/26 12:30 AM,3.8,-1~04/04/26 1:00 AM,3.6,-1@-",
                "Date,voltage_V,current_A~2026-10-25 01:45,3.5,2~2026-10-25 02:15,3.8,2~2026-10-25 02:45,4.1,2~2026-10-25 02:45,4,-1~2026-10-25 02:15,3.8,-1~2026-10-25 02:45,3.6,-1@time-zone=Europe/Berlin",
                "Step,Step Time,Volts,Amps,State~1,0:00:00,3.5,2,C~1,0:30:00,3.8,2,C~1,1:00:00,4.1,2,C~2,0:00:00,4,1,D~2,0:30:00,3.8,1,D~2,1:00:00,3.6,1,D@-",
                "t/s,U/V,I/A~0,3.5,-2~1800,3.8,-2~3600,4.1,-2~3600,4.0,1~5400,3.8,1~7200,3.6,1@positive=discharge",
                "0 3.5 2000~1800 3.8 2000~3600 4.1 2000~3600 4.0 -1000~5400 3.8 -1000~7200 3.6 -1000@time-column=1 voltage-column=2 current-column=3 current-unit=mA",
                "a,b,c~0,3.5,2~1800,3.8,2~3600,4.1,2~3600,4.0,-1~5400,3.8,-1~7200,3.6,-1@time-column=a voltage-column=b current-column=c"
            })
    void aTableInAnyDressGivesTheSameTotals(String text, String options) throws IOException {
        assertClean(read(text, options));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
    void soDoesAnyEncoding(String charset) throws IOException {
        assertClean(read(
                Files.writeString(
                        folder.resolve("log.txt"),
                        ("Prüfling bei 25 °C~" + CLEAN).replace("~", "\r\n"),
                        Charset.forName(charset)),
                ""));
    }

    @Test
    void soDoesChineseInItsOwnCodePage() throws IOException {
        String text = CLEAN.replace("Time (s),Voltage (V),Current (A)", "时间(s),电压(V),电流(A)")
                .replace('~', '\n');
        assertClean(read(Files.writeString(folder.resolve("log.txt"), text, Charset.forName("GBK")), ""));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '@',
            value = {
                "t/s,U/V,I/A~0,3.5,-2~1800,3.8,-2~3600,4.1,-2~3600,4.0,1~5400,3.8,1~7200,3.6,1 @ --positive",
                "t/s,U/V,I/A~0,3.5,2~1800,3.8,2~3600,4.1,2~3600,4.0,1~5400,3.8,1~7200,3.6,1 @ tells charge from discharge",
                "t/s,U/V,I,Capacity/Ah~0,3.5,2000,0~1800,3.8,2000,1 @ --current-unit",
                "t/s,U/V,I/furlongs~0,3.5,2 @ --current-unit",
                "t/s,U/V,U/V,I/A~0,3.5,3.6,2 @ --voltage-column",
                "t/s,U/V,I/A~0,3,5,2,0 @ 5 values under 3 headings",
                "t/s,U/V,I/A~5,3.5,0~4,3.5,0~3,3.5,0~2,3.5,0~1,3.5,0~0,3.5,0 @ sort the rows",
                "t/s,U/V,I/A~7,3.5,1~7,3.6,1~7,3.7,1 @ never advances",
                "t/s,U/V,I/A @ no row under the headings",
                "some~words @ no row names"
            })
    void whatIsInDoubtGetsAMessage(String text, String message) {
        assertThatThrownBy(() -> read(text, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aClockThatStartsAgainBelowZeroIsAddedOn() throws IOException {
        Path file = Files.writeString(
                folder.resolve("again.csv"), "t/s,U/V,I/A\n0,3.5,1\n1800,3.6,1\n3600,3.7,1\n-400,3.7,1\n200,3.8,1\n");
        List<Point> points = new ArrayList<>();

        CyclerFile.open(file, ReadOptions.NONE).read(points::add);

        assertThat(points).extracting(Point::timeS).containsExactly(0.0, 1800.0, 3600.0, 3600.0, 4200.0);
    }

    @Property(seed = "1", tries = 400)
    void aDamagedFileGivesRisingTimeAndTotalsOrAMessage(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(CLEAN.replace("(A)", "(A),Step,Capacity (Ah)")
                .replace("2~", "2,1,0.5~")
                .replace("1~", "1,2,0.2~"));
        for (int damage = 0; damage < 2; damage++) {
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(3),
                    List.of("", ",", "~", "-", "9e9", "\"", ":", "x").get(random.nextInt(8)));
        }
        Path file = Files.writeString(
                Files.createTempFile("log", ".csv"), text.toString().replace('~', '\n'));
        List<Point> points = new ArrayList<>();
        try {
            CyclerFile.open(file, ReadOptions.NONE).read(points::add);
            assertThat(points)
                    .isNotEmpty()
                    .isSortedAccordingTo(Comparator.comparingDouble(Point::timeS))
                    .isSortedAccordingTo(
                            Comparator.comparingDouble(point -> point.totals().dischargeAh()));
            assertThat(points.get(points.size() - 1).totals().netAh()).isFinite();
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith(file.toString());
        } finally {
            Files.delete(file);
        }
    }
}
