package cellfarm.agent.channel;

import cellfarm.core.link.ByteLink;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** An amplifier's link whose data lines are changed on their way to the host. */
public record AlteredLink(ByteLink link, UnaryOperator<String> change) implements ByteLink {
    private static final Pattern DATA_LINE = Pattern.compile("D[-\\d]{36}");

    /** The line with its voltage and current counts passed through two functions. */
    public static String withCounts(String line, UnaryOperator<Integer> voltage, UnaryOperator<Integer> current) {
        return String.format(
                Locale.ROOT,
                "D%08d%08d%s",
                voltage.apply(Integer.valueOf(line.substring(1, 9))),
                current.apply(Integer.valueOf(line.substring(9, 17))),
                line.substring(17));
    }

    @Override
    public int read(byte[] into, long timeoutMicros) throws IOException {
        int count = link.read(into, timeoutMicros);
        String text = new String(into, 0, count, StandardCharsets.US_ASCII);
        byte[] changed = DATA_LINE
                .matcher(text)
                .replaceAll(line -> change.apply(line.group()))
                .getBytes(StandardCharsets.US_ASCII);
        System.arraycopy(changed, 0, into, 0, count);
        return count;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        link.write(bytes);
    }

    @Override
    public void close() {
        link.close();
    }
}
