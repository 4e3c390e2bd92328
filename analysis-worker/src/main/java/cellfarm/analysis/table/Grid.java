package cellfarm.analysis.table;

import cellfarm.core.input.BadInputException;
import cellfarm.schema.ingest.ArrivingFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToIntFunction;

/** Rows of cells, which can be read as often as their file can: a text, or the sheets of a workbook. */
public interface Grid {
    /** Gives each row that is not blank, with its empty cells, and how far through the file it is, from 0 to 1. */
    void forEachRow(ObjDoubleConsumer<Row> consumer);

    /** The first rows, among which is the header. */
    List<Row> firstRows();

    /** Empty when commas may as well mark thousands. */
    Optional<DecimalMark> decimalMark(List<String> cells);

    /** Takes the separator, or the sheets, whose best row has the highest score; {@code enough} ends the search. */
    static Grid open(ArrivingFile content, String sheet, ToIntFunction<Row> headerScore, int enough) {
        Path file = content.path();
        byte[] magic = magicOf(file);
        if (org.dhatim.fastexcel.reader.ReadableWorkbook.isOLE2Header(magic)) {
            throw new BadInputException(
                    file.toString(), 0, "this is an old or protected Excel file; save it as .xlsx or CSV");
        }
        if ((magic[0] == 0x1f && magic[1] == (byte) 0x8b)
                || new String(magic, StandardCharsets.ISO_8859_1).startsWith("PAR1")) {
            throw new BadInputException(
                    file.toString(), 0, "this is a gzip or Parquet file; unpack it, or export it as CSV");
        }
        if (isWorkbook(file)) {
            content.keepWhole();
            return new WorkbookGrid(file, sheet, headerScore, enough);
        }
        return new TextGrid(content, magic, headerScore, enough);
    }

    static boolean isWorkbook(Path file) {
        return org.dhatim.fastexcel.reader.ReadableWorkbook.isOOXMLZipHeader(magicOf(file));
    }

    private static byte[] magicOf(Path file) {
        TextTable.requireFile(file);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] start = in.readNBytes(8);
            byte[] padded = Arrays.copyOf(start, 8);
            Arrays.fill(padded, start.length, padded.length, (byte) ' ');
            return padded;
        } catch (IOException e) {
            throw TextTable.unreadable(file, e);
        }
    }
}
