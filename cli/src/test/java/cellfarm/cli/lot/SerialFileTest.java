package cellfarm.cli.lot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.analysis.lot.SerialFile;
import cellfarm.core.input.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

/** Here, and not beside the reader, because this module can also write workbooks. */
class SerialFileTest {
    private static List<String> read(byte[] content, String column) {
        return SerialFile.read("list", content, column, "").serials().stream()
                .map(SerialFile.Serial::text)
                .toList();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] workbook(Consumer<Workbook> filling) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            filling.accept(workbook);
        }
        return bytes.toByteArray();
    }

    private static void put(Worksheet sheet, int row, Number number, String format) {
        sheet.value(row, 1, number);
        sheet.style(row, 1).format(format).set();
    }

    @Test
    void listsAsPeopleKeepThemGiveTheSameSerialNumbers() {
        List<String> lists = List.of(
                "0012\n0013\n0100",
                "\ufeffS/N\r\n0012\r\n\r\n 0013 \r\n0100\r\n",
                "Delivery 4711, Müller GmbH\n\nPos;Serien-Nr.;OCV\n1;0012;3,61\n2;0013;3,62\n3;0100;3,60\nTotal;3;\n",
                "ID,Note,Serial number\n1,\"dented,\nsee photo\",=\"0012\"\n2,,'0013\n3,,\"0100\"\n",
                "sep=;\nBarcode;Note\n0012;a,b,c\nBarcode;Note\n0013\n0100\n",
                "Zellen\n0012\n0013\u00a0\n0100\n",
                "\"Serial\",\"V\"\n\"0012\",\"3.6\"\n\"0013\",\"3.6\"\n\"0100\",\"3.6\"\n",
                "0012,,\n0013,,\n0100,,\n",
                "Cell\tmV\n0012\t3610\n0013\t3620\n0100\t3600\n");
        for (String list : lists) {
            for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
                assertThat(read(list.getBytes(charset), "")).as(list).containsExactly("0012", "0013", "0100");
            }
        }
    }

    @Test
    void aWorkbookGivesWhatItsCellsShow() throws IOException {
        byte[] content = workbook(workbook -> {
            workbook.newWorksheet("Cover").value(0, 0, "Delivery note");
            Worksheet sheet = workbook.newWorksheet("Cells");
            sheet.value(1, 1, "Serial No.");
            sheet.value(2, 1, "00041");
            put(sheet, 3, 42, "00000");
            put(sheet, 4, 43, "\"SN-\"0000");
            put(sheet, 5, 1244, "000\\-000");
            put(sheet, 6, 123_456_789_012L, "0.00E+00");
            put(sheet, 7, 1_234_567, "0000");
            put(sheet, 8, 45_000, "#,##0");
            sheet.value(9, 1, 123_456_789_013L);
        });

        assertThat(read(content, ""))
                .containsExactly(
                        "00041", "00042", "SN-0043", "001-244", "123456789012", "1234567", "45000", "123456789013");
    }

    @Test
    void whatASpreadsheetHasSpoiltIsNamed() throws IOException {
        assertThatThrownBy(() -> read(bytes("Serial;x\n1.2E+11\n1,23457E+11\n12E34\n17.0\n#N/A\n"), ""))
                .hasMessageContainingAll(
                        "line 2: '1.2E+11' is a serial number that a spreadsheet has shortened",
                        "line 3",
                        "line 5",
                        "line 6")
                .hasMessageNotContaining("line 4");
        assertThatThrownBy(() -> read(bytes("Serial\n1,2E+11\n"), ""))
                .hasMessageContaining("'1,2E+11' is a serial number that");
        byte[] content = workbook(workbook -> {
            Worksheet sheet = workbook.newWorksheet("Cells");
            put(sheet, 0, 1_234_567_890_123_450_000L, "0");
            put(sheet, 1, 45_352, "d-mmm");
        });
        assertThatThrownBy(() -> read(content, ""))
                .hasMessageContainingAll("line 1: '1.23457E+18'", "line 2: this cell has been turned into a date");
        assertThat(SerialFile.read("list", bytes("0012\n13\n"), "", "").warnings())
                .containsExactly("line 2: '13' may have lost leading zeros, which '0012' has");
    }

    @Test
    void aChoiceIsAskedForRatherThanGuessed() throws IOException {
        byte[] unheaded = bytes("1,0012\n2,0013\n");
        assertThatThrownBy(() -> read(unheaded, "")).hasMessageContaining("--column");
        assertThat(read(unheaded, "2")).containsExactly("0012", "0013");
        assertThatThrownBy(() -> read(bytes("Serial,SN\n1,2\n"), "")).hasMessageContaining("several columns");
        assertThat(read(bytes("Serial,Ours\n1,02\n"), "ours")).containsExactly("02");
        assertThatThrownBy(() -> read(bytes("Serial,Note\n1,\"dent\n2,\n"), "")).hasMessageContaining("unclosed quote");
        byte[] twoSheets = workbook(workbook -> Stream.of("May", "June")
                .map(workbook::newWorksheet)
                .forEach(sheet -> {
                    sheet.value(0, 0, "Serial");
                    sheet.value(1, 0, sheet.getName() + "1");
                }));
        assertThatThrownBy(() -> read(twoSheets, "")).hasMessageContaining("May, June; choose one with --sheet");
        assertThat(SerialFile.read("list", twoSheets, "", "June").serials())
                .containsExactly(new SerialFile.Serial(2, "June1"));
        assertThatThrownBy(() -> read(Arrays.copyOf(twoSheets, 900), "")).hasMessageContaining("damaged workbook");
    }

    @Property(tries = 200, seed = "11")
    void anyTextIsReadOrRefused(@ForAll @Size(max = 30) List<@IntRange(max = 11) Integer> pieces) {
        List<String> alphabet = List.of("Serial", "\n", "\r", ",", ";", "\"", "007", "E+", "=", "'", "sep=", " ");
        try {
            assertThat(read(bytes(pieces.stream().map(alphabet::get).collect(Collectors.joining())), ""))
                    .isNotEmpty()
                    .doesNotContain("");
        } catch (BadInputException refusal) {
            assertThat(refusal).hasMessageStartingWith("list");
        }
    }
}
