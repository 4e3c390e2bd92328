package cellfarm.analysis.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An instrument's text export, taken line by line: preambles are no CSV, and often in no one encoding. */
final class TextGrid implements Grid {
    private static final int LONGEST_LINE = 1 << 20;
    private static final int BLOCK_CHARACTERS = 1 << 16;
    private static final int MOST_EXAMINED_LINES = 20_000;
    private static final int LINES_AFTER_HEADER = 300;
    private static final Pattern CHINESE_WORDS = Pattern.compile("电压|电流|充电|放电|循环|工步");

    private final Path file;
    private final boolean isWide;
    private Separator separator = Separator.TAB;
    private List<Row> firstRows = List.of();

    @FunctionalInterface
    private interface LineSink {
        /** Takes a line that is yet to be {@link #decode decoded}. False to stop. */
        boolean accept(int number, String line, double share);
    }

    TextGrid(Path file, byte[] magic, ToIntFunction<Row> headerScore, int enough) {
        this.file = file;
        isWide = (magic[0] & 0xFE) == 0xFE || magic[0] == 0 || magic[1] == 0;
        List<String> lines = new ArrayList<>();
        int[] best = {-1, MOST_EXAMINED_LINES, 0};
        forEachLine((number, written, share) -> {
            String line = decode(written);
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
            return number < best[1] && best[2] < 4 * LONGEST_LINE;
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
        forEachLine((number, line, share) -> {
            List<String> cells = separator.splitQuickly(line);
            Row row = new Row(number, cells != null ? cells : separator.split(decode(line)));
            if (row.width() > 0) {
                consumer.accept(row, share);
            }
            return true;
        });
    }

    private void forEachLine(LineSink sink) {
        try (InputStream bytes = Files.newInputStream(file);
                Reader wide = isWide ? TextDecoding.open(bytes, file.toString()) : null) {
            double characters = Math.max(1, Files.size(file) / (isWide ? 2.0 : 1));
            StringBuilder line = new StringBuilder();
            long done = 0;
            int number = 0;
            char last = 0;
            for (String block = nextBlock(bytes, wide); !block.isEmpty(); block = nextBlock(bytes, wide)) {
                int from = 0;
                int feed = block.indexOf('\n');
                int carriage = block.indexOf('\r');
                while (feed >= 0 || carriage >= 0) {
                    int at = carriage < 0 || (feed >= 0 && feed < carriage) ? feed : carriage;
                    if (at == carriage || (at > 0 ? block.charAt(at - 1) : last) != '\r') {
                        String whole = line.length() == 0
                                ? block.substring(from, at)
                                : line.append(block, from, at).toString();
                        if (!sink.accept(++number, whole, Math.min(1, (double) (done + at) / characters))) {
                            return;
                        }
                        line.setLength(0);
                    }
                    from = at + 1;
                    feed = at == feed ? block.indexOf('\n', from) : feed;
                    carriage = at == carriage ? block.indexOf('\r', from) : carriage;
                }
                last = block.charAt(block.length() - 1);
                done += block.length();
                if (line.append(block, from, block.length()).length() > LONGEST_LINE) {
                    throw new BadInputException(
                            file.toString(),
                            number + 1,
                            "this line has over " + LONGEST_LINE
                                    + " characters; if the file is the cycler's own binary one, export it as text");
                }
            }
            sink.accept(number + 1, line.toString().replace("\u001a", ""), 1);
        } catch (IOException e) {
            throw TextTable.unreadable(file, e);
        }
    }

    /** A string, which is searched many characters at a time; empty at the end. A narrow file gives a character a byte. */
    private static String nextBlock(InputStream bytes, @Nullable Reader wide) throws IOException {
        if (wide == null) {
            byte[] block = new byte[BLOCK_CHARACTERS];
            return new String(block, 0, bytes.readNBytes(block, 0, block.length), StandardCharsets.ISO_8859_1);
        }
        char[] block = new char[BLOCK_CHARACTERS];
        return new String(block, 0, Math.max(0, wide.read(block)));
    }

    private String decode(String line) {
        for (int at = 0; !isWide && at < line.length(); at++) {
            if (line.charAt(at) > 0x7F) {
                try {
                    return UTF_8.newDecoder()
                            .decode(StandardCharsets.ISO_8859_1.encode(line))
                            .toString()
                            .replace("\ufeff", "");
                } catch (CharacterCodingException e) {
                    return asChinese(line);
                }
            }
        }
        return line;
    }

    /** Neware and Landt write GBK, which only their own words tell from a Western code page. */
    private static String asChinese(String bytes) {
        String text = new String(bytes.getBytes(StandardCharsets.ISO_8859_1), Charset.forName("GBK"));
        return CHINESE_WORDS.matcher(text).find() ? text : bytes;
    }
}
