package cellfarm.analysis.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import cellfarm.schema.ingest.ArrivingFile;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An instrument's text export, taken line by line: preambles are no CSV, and often in no one encoding. */
final class TextGrid implements Grid {
    private static final int MOST_EXAMINED_LINES = 20_000;
    private static final int LINES_AFTER_HEADER = 300;
    private static final Pattern CHINESE_WORDS = Pattern.compile("电压|电流|充电|放电|循环|工步");

    private final ArrivingFile file;
    private final boolean isWide;
    private Separator separator = Separator.TAB;
    private List<Row> firstRows = List.of();

    TextGrid(ArrivingFile file, byte[] magic, ToIntFunction<Row> headerScore, int enough) {
        this.file = file;
        isWide = (magic[0] & 0xFE) == 0xFE || magic[0] == 0 || magic[1] == 0;
        List<String> lines = new ArrayList<>();
        int[] best = {-1, MOST_EXAMINED_LINES, 0};
        ByteLines.forEach(ArrivingFile.whole(file.path()), isWide, (number, block, from, to, share) -> {
            String line = decode(block, from, to);
            lines.add(line);
            for (Separator tried : Separator.values()) {
                int score = headerScore.applyAsInt(new Row(number, tried.split(line)));
                if (score > best[0]) {
                    best[0] = score;
                    best[1] = score >= enough ? number + LINES_AFTER_HEADER : best[1];
                    separator = tried;
                }
            }
            best[2] += line.length();
            return number < best[1] && best[2] < 4 * ByteLines.LONGEST_BYTES;
        });
        firstRows = IntStream.range(0, lines.size())
                .mapToObj(at -> new Row(at + 1, separator.split(lines.get(at))))
                .filter(row -> row.width() > 0)
                .toList();
    }

    @Override
    public List<Row> firstRows() {
        return firstRows;
    }

    @Override
    public Optional<DecimalMark> decimalMark(List<String> cells) {
        return DecimalMark.of(cells, separator);
    }

    @Override
    public void forEachRow(ObjDoubleConsumer<Row> consumer) {
        ByteLines.forEach(file, isWide, (number, block, from, to, share) -> {
            List<String> cells = separator.splitQuickly(block, from, to);
            Row row = new Row(number, cells != null ? cells : separator.split(decode(block, from, to)));
            if (row.width() > 0) {
                consumer.accept(row, share);
            }
            return true;
        });
    }

    private static String decode(byte[] block, int from, int to) {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(block, from, to - from))
                    .toString()
                    .replace("\ufeff", "");
        } catch (CharacterCodingException e) {
            return asChinese(new String(block, from, to - from, StandardCharsets.ISO_8859_1));
        }
    }

    /** Neware and Landt write GBK, which only their own words tell from a Western code page. */
    private static String asChinese(String bytes) {
        String text = new String(bytes.getBytes(StandardCharsets.ISO_8859_1), Charset.forName("GBK"));
        return CHINESE_WORDS.matcher(text).find() ? text : bytes;
    }
}
