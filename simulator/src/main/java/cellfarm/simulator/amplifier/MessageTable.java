package cellfarm.simulator.amplifier;

import cellfarm.simulator.amplifier.Message.Corrupt;
import cellfarm.simulator.amplifier.Message.Halt;
import cellfarm.simulator.amplifier.Message.Pulse;
import cellfarm.simulator.amplifier.Message.Regulate;
import cellfarm.simulator.amplifier.Message.Setup;
import cellfarm.simulator.amplifier.Message.SineWave;
import cellfarm.simulator.amplifier.Message.Start;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the host's lines by the published table. Whatever does not fit it exactly is corrupt. */
final class MessageTable {
    private static final String SIGNED = "([-\\d]\\d{7})";
    private static final int MOST_LADDER_STEPS = 65_535;
    private static final long MOST_MICROHERTZ = 0xFFFF_FFFFL;
    private static final Message CORRUPT = new Corrupt();

    private record Row(Pattern form, Function<Matcher, Message> reader) {
        Row(String form, Function<Matcher, Message> reader) {
            this(Pattern.compile(form), reader);
        }
    }

    // The loop letter, the controller's gains and the offsets are read and change nothing: this unit is ideal in them.
    private static final List<Row> ROWS = List.of(
            new Row("C[CO]P" + SIGNED + "(\\d{10})(\\d{10})(\\d{5})", MessageTable::pulse),
            new Row("C[CO]S(\\d{7})(\\d{10})(\\d{5})", MessageTable::sine),
            new Row("C[CO]([CD])" + SIGNED.repeat(3) + "(\\d{7})", MessageTable::regulate),
            new Row(
                    "B(\\d{5})(\\d{5})(\\d{5})(\\d{4})(\\d{4})(\\d{7})(\\d{7})\\d{10}" + SIGNED.repeat(3),
                    MessageTable::setup),
            new Row("S(\\d{4})", fields -> new Start(number(fields, 1))),
            new Row("H([ASM])([DN])(?:I|C(\\d{3}))", MessageTable::halt));

    private MessageTable() {}

    static Message read(String line) {
        for (Row row : ROWS) {
            Matcher fields = row.form().matcher(line);
            if (fields.matches()) {
                return row.reader().apply(fields);
            }
        }
        return CORRUPT;
    }

    private static Message setup(Matcher fields) {
        List<Integer> steps = List.of(number(fields, 1), number(fields, 2), number(fields, 3));
        return Collections.max(steps) > MOST_LADDER_STEPS
                ? CORRUPT
                : new Setup(steps, number(fields, 4), number(fields, 5), number(fields, 6), number(fields, 7));
    }

    private static Message pulse(Matcher fields) {
        int current = number(fields, 1);
        return fits(current) ? new Pulse(current, micros(fields, 2), micros(fields, 3), number(fields, 4)) : CORRUPT;
    }

    private static Message sine(Matcher fields) {
        int amplitude = number(fields, 1);
        long microhertz = Long.parseLong(fields.group(2));
        return fits(amplitude) && microhertz > 0 && microhertz <= MOST_MICROHERTZ
                ? new SineWave(amplitude, microhertz, number(fields, 3))
                : CORRUPT;
    }

    private static Message regulate(Matcher fields) {
        boolean charges = fields.group(1).equals("C");
        int current = number(fields, 2);
        int voltage = number(fields, 3);
        int endCurrent = number(fields, 4);
        boolean signsAgree = charges ? Math.min(current, endCurrent) >= 0 : Math.max(current, endCurrent) <= 0;
        return signsAgree && fits(current) && fits(voltage) && fits(endCurrent)
                ? new Regulate(charges, current, voltage, endCurrent, micros(fields, 5))
                : CORRUPT;
    }

    private static Message halt(Matcher fields) {
        String what = fields.group(1);
        int atNumber = fields.group(3) == null ? 0 : number(fields, 3);
        return new Halt(!what.equals("M"), !what.equals("S"), fields.group(2).equals("D"), atNumber);
    }

    private static boolean fits(int counts) {
        return Math.abs(counts) <= Converters.FULL_SCALE;
    }

    private static int number(Matcher fields, int field) {
        return Integer.parseInt(fields.group(field));
    }

    private static long micros(Matcher fields, int field) {
        return Long.parseLong(fields.group(field)) * 1000;
    }
}
