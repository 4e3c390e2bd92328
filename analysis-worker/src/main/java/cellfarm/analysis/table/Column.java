package cellfarm.analysis.table;

/**
 * Reads one column down a table, for one thread. Most of a cycler's cells repeat the one above, and are then not read again.
 * A column is read either as numbers or as text.
 */
public abstract class Column {
    private static final int NOT_KEPT = -1;

    final int index;

    // The cell above as it was written: its length, and its first and last eight bytes.
    private int length = NOT_KEPT;
    private long head;
    private long tail;

    private Column(int index) {
        this.index = index;
    }

    /** Whether the cell is known to be the one last shown. */
    final boolean repeatsIn(Row row) {
        if (row.cells() instanceof PlainCells cells && index < cells.size()) {
            int from = cells.edge(index) + 1;
            int newLength = cells.edge(index + 1) - from;
            byte[] ascii = cells.block();
            if (newLength <= 2 * Long.BYTES && from + 2 * Long.BYTES <= ascii.length) {
                int unusedBits = Byte.SIZE * Math.max(0, Long.BYTES - newLength);
                long newHead = Words.at(ascii, from) << unusedBits;
                long newTail = Words.at(ascii, from + Math.max(0, newLength - Long.BYTES)) << unusedBits;
                boolean repeats = ((newHead ^ head) | (newTail ^ tail) | (newLength ^ length)) == 0;
                length = newLength;
                head = newHead;
                tail = newTail;
                return repeats;
            }
        }
        length = NOT_KEPT;
        return false;
    }

    /** As {@link Row#number}, times a factor. */
    public static final class Numbers extends Column {
        private final DecimalMark mark;
        private final double factor;
        private double value = Double.NaN;

        /** A negative index is a column that the table lacks, which gives NaN. */
        public Numbers(int index, DecimalMark mark, double factor) {
            super(index);
            this.mark = mark;
            this.factor = factor;
        }

        public double in(Row row) {
            if (index >= 0 && !repeatsIn(row)) {
                value = row.number(index, mark) * factor;
            }
            return value;
        }
    }

    /** As {@link Row#cell}. Equal cells in a row give the same string, which is quick to compare. */
    public static final class Texts extends Column {
        private String text = "";

        /** A negative index is a column that the table lacks, which gives empty text. */
        public Texts(int index) {
            super(index);
        }

        public String in(Row row) {
            if (index >= 0 && !repeatsIn(row) && !row.holds(index, text)) {
                text = row.cell(index);
            }
            return text;
        }
    }
}
