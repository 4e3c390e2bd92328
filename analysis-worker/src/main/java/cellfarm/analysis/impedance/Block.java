package cellfarm.analysis.impedance;

import java.util.function.Consumer;

/** A few hundred consecutive samples with the basis evaluated at them: the unit that a pass works on. */
final class Block {
    private static final int ROWS = 256;

    final double[] timesS = new double[ROWS];
    final double[] voltagesV = new double[ROWS];
    final double[] currentsA = new double[ROWS];
    final double[][] columns;
    int rows;

    private Block(int columns) {
        this.columns = new double[columns][ROWS];
    }

    static double[] newColumn() {
        return new double[ROWS];
    }

    /** Makes one pass. The consumer may overwrite the block, which is used again. */
    static void forEach(Span span, Basis basis, Consumer<Block> consumer) {
        Block block = new Block(basis.columns());
        span.forEach((timeS, voltageV, currentA) -> {
            block.timesS[block.rows] = timeS;
            block.voltagesV[block.rows] = voltageV;
            block.currentsA[block.rows] = currentA;
            if (++block.rows == ROWS) {
                block.handOver(basis, consumer);
            }
        });
        if (block.rows > 0) {
            block.handOver(basis, consumer);
        }
    }

    private void handOver(Basis basis, Consumer<Block> consumer) {
        basis.evaluate(timesS, rows, columns);
        consumer.accept(this);
        rows = 0;
    }
}
