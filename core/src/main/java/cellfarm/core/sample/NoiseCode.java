package cellfarm.core.sample;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Codes residuals as Gaussian noise of one width. A residual's high part is a symbol of a fixed table and its low bits
 * go as they are; an outlier follows an escape symbol whole. The tables are part of the stored format.
 */
final class NoiseCode {
    static final int WIDTH_BITS = 7;
    /** Width w stands for a standard deviation of 2^((w − 7) / 3); width 0 for residuals that are all zero. */
    static final int WIDEST = (1 << WIDTH_BITS) - 1;

    private static final int WIDTH_OF_ONE_COUNT = 7;
    private static final int WIDTHS_PER_OCTAVE = 3;
    private static final int TABLE_COUNT = 12;
    private static final int REACH = 15;
    private static final int ESCAPE = 2 * REACH + 1;
    private static final int SYMBOL_BITS = 5;
    private static final int ESCAPE_SLOTS = 32;
    private static final List<Table> TABLES =
            IntStream.rangeClosed(1, TABLE_COUNT).mapToObj(Table::new).toList();

    private final Table table;
    private final int lowBits;
    private final long half;

    NoiseCode(int width) {
        lowBits = Math.max(0, (width - TABLE_COUNT + WIDTHS_PER_OCTAVE - 1) / WIDTHS_PER_OCTAVE);
        half = 1L << lowBits >> 1;
        table = TABLES.get(width - WIDTHS_PER_OCTAVE * lowBits - 1);
    }

    /** The width that codes the residuals in the fewest bits, searched from their typical size. */
    static int bestWidth(long[] residuals) {
        double typicalBits = roughBits(residuals) / Math.max(1, residuals.length);
        if (typicalBits == 0) {
            return 0;
        }
        int width = Math.min(WIDEST, WIDTH_OF_ONE_COUNT + (int) (WIDTHS_PER_OCTAVE * typicalBits));
        double bits = new NoiseCode(width).bits(residuals);
        for (int step : new int[] {1, -1}) {
            int from = width;
            while (width + step >= 1 && width + step <= WIDEST) {
                double tried = new NoiseCode(width + step).bits(residuals);
                if (tried >= bits) {
                    break;
                }
                bits = tried;
                width += step;
            }
            if (width != from) {
                break;
            }
        }
        return width;
    }

    /** About Σ log₂(1 + |r|), which ranks predictors without being swayed by a few outliers. */
    static double roughBits(long[] residuals) {
        long sum = 0;
        for (long residual : residuals) {
            // A float's bits are its logarithm, straight between the powers of two.
            sum += Float.floatToRawIntBits(Math.abs((float) residual) + 1) - Float.floatToRawIntBits(1);
        }
        return sum / 0x1p23;
    }

    void write(long residual, AnsWriter out) {
        int symbol = symbolOf(residual);
        out.symbol(table.firstSlot[symbol], table.slots[symbol]);
        if (symbol == ESCAPE) {
            out.signed(residual);
        } else {
            out.bits(residual + half, lowBits);
        }
    }

    void read(long[] residuals, AnsReader in) {
        for (int row = 0; row < residuals.length; row++) {
            int found = table.bySlot[in.slot()];
            in.consume(found >>> (SYMBOL_BITS + AnsWriter.SLOT_BITS), (found >>> SYMBOL_BITS) & (AnsWriter.SLOTS - 1));
            int symbol = found & ((1 << SYMBOL_BITS) - 1);
            if (symbol == ESCAPE) {
                residuals[row] = in.signed();
            } else {
                long low = lowBits == 0 ? 0 : lowBits <= AnsWriter.SLOT_BITS ? in.fewBits(lowBits) : in.bits(lowBits);
                residuals[row] = ((long) (symbol - REACH) << lowBits) + low - half;
            }
        }
    }

    private double bits(long[] residuals) {
        long sum = 0;
        for (long residual : residuals) {
            int symbol = symbolOf(residual);
            sum += table.millibits[symbol] + (symbol == ESCAPE ? 1000 * (AnsWriter.signedBits(residual) - lowBits) : 0);
        }
        return sum / 1e3 + (double) lowBits * residuals.length;
    }

    private int symbolOf(long residual) {
        long high = (residual + half) >> lowBits;
        return high < -REACH || high > REACH ? ESCAPE : (int) high + REACH;
    }

    private static final class Table {
        final int[] slots = new int[ESCAPE + 1];
        final int[] firstSlot = new int[ESCAPE + 1];
        final int[] millibits = new int[ESCAPE + 1];
        /** From the top bits down: the symbol's slots, this one's place among them, and the symbol. */
        final int[] bySlot = new int[AnsWriter.SLOTS];

        // StrictMath gives the same bits on every machine.
        Table(int width) {
            double variance = StrictMath.pow(2, 2.0 * (width - WIDTH_OF_ONE_COUNT) / WIDTHS_PER_OCTAVE);
            double[] weights = new double[ESCAPE];
            double total = 0;
            for (int symbol = 0; symbol < ESCAPE; symbol++) {
                double high = symbol - REACH;
                weights[symbol] = StrictMath.exp(-high * high / (2 * variance));
                total += weights[symbol];
            }
            for (int symbol = 0; symbol < ESCAPE; symbol++) {
                slots[symbol] = 1 + (int) (weights[symbol] / total * (AnsWriter.SLOTS - ESCAPE_SLOTS - ESCAPE));
            }
            slots[ESCAPE] = ESCAPE_SLOTS;
            slots[REACH] += AnsWriter.SLOTS - Arrays.stream(slots).sum();
            int slot = 0;
            for (int symbol = 0; symbol <= ESCAPE; symbol++) {
                firstSlot[symbol] = slot;
                for (int place = 0; place < slots[symbol]; place++) {
                    bySlot[slot + place] = (((slots[symbol] << AnsWriter.SLOT_BITS) | place) << SYMBOL_BITS) | symbol;
                }
                slot += slots[symbol];
                millibits[symbol] =
                        (int) (1000 * (AnsWriter.SLOT_BITS - StrictMath.log(slots[symbol]) / StrictMath.log(2)));
            }
        }
    }
}
