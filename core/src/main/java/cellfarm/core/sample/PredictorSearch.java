package cellfarm.core.sample;

import java.util.Arrays;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Finds the predictor that leaves least to store. Only the writer runs it, so it may change without a new version. */
final class PredictorSearch {
    private static final int[] FILTER_ORDERS = {3, 8};
    private static final int WEIGHT_FRACTION_BITS = 18;
    /** With fewer rows for each weight, or fewer bits left in each row, fitted weights cost more than they save. */
    private static final int ROWS_PER_WEIGHT = 8;

    private static final int BITS_WORTH_FILTERING = 3;

    /** A filter would save under a fiftieth of a bit a row. */
    private static final double WHITE_CORRELATION = 0.15;

    private final long[] values;
    private Predictor best;
    private long[] residuals;
    private long[] spare;
    private double bestBits = Double.POSITIVE_INFINITY;

    /** It works in two more arrays of that length, one of which ends up holding the residuals. */
    PredictorSearch(long[] values, long[] scratch, long[] moreScratch) {
        this.values = values;
        residuals = scratch;
        spare = moreScratch;
        best = Predictor.line(values[0], 0);
        double sum = 0;
        double moment = 0;
        double rows = values.length;
        for (int row = 0; row < values.length; row++) {
            sum += (double) values[row];
            moment += (double) values[row] * (row - (rows - 1) / 2);
        }
        long mean = Math.round(sum / rows);
        consider(Predictor.line(mean, 0));
        if (bestBits == best.bits()) {
            return;
        }
        double slope = moment * 12 / (rows * (rows * rows - 1));
        double atMiddleRow = sum / rows + (values.length % 2 == 0 ? slope / 2 : 0);
        consider(Predictor.line(Math.round(atMiddleRow), Math.round(Math.scalb(slope, Predictor.SLOPE_FRACTION_BITS))));
        if (isWhite(residuals)) {
            return;
        }
        consider(Predictor.filter(values[0], 0, 1));
        if (bestBits > BITS_WORTH_FILTERING * rows) {
            consider(Predictor.filter(values[0], 0, 2, -1));
            considerFittedFilters(mean);
        }
    }

    Predictor best() {
        return best;
    }

    long[] residuals() {
        return residuals;
    }

    /** Whether no residual says anything of the next two, so that no filter is worth trying. Most columns are so. */
    private static boolean isWhite(long[] residuals) {
        double squares = 0;
        double nextProducts = 0;
        double laterProducts = 0;
        for (int row = 2; row < residuals.length; row++) {
            double residual = (double) residuals[row];
            squares += residual * residual;
            nextProducts += residual * (double) residuals[row - 1];
            laterProducts += residual * (double) residuals[row - 2];
        }
        return Math.abs(nextProducts) + Math.abs(laterProducts) < WHITE_CORRELATION * squares;
    }

    private void consider(Predictor candidate) {
        long[] tried = spare;
        candidate.subtractFrom(values, tried);
        double bits = candidate.bits() + NoiseCode.roughBits(tried);
        if (bits < bestBits) {
            bestBits = bits;
            best = candidate;
            spare = residuals;
            residuals = tried;
        }
    }

    /** Least-squares linear prediction: three weights follow a sine on an offset, and more average its noise. */
    private void considerFittedFilters(long mean) {
        double[] centred = new double[values.length];
        Arrays.setAll(centred, row -> (double) (values[row] - mean));
        for (int order : FILTER_ORDERS) {
            if (values.length < order * ROWS_PER_WEIGHT) {
                return;
            }
            RealMatrix products = MatrixUtils.createRealMatrix(laggedProducts(centred, order));
            DecompositionSolver solver = new LUDecomposition(products.getSubMatrix(1, order, 1, order)).getSolver();
            if (solver.isNonSingular()) {
                double[] weights = solver.solve(new ArrayRealVector(products.getColumn(0), 1, order))
                        .toArray();
                long[] fixedPoint = new long[order];
                Arrays.setAll(fixedPoint, lag -> Math.round(Math.scalb(weights[lag], WEIGHT_FRACTION_BITS)));
                consider(Predictor.filter(mean, WEIGHT_FRACTION_BITS, fixedPoint));
            }
        }
    }

    /** Entry (i, j) is Σ x[n − i] · x[n − j]. Down a diagonal the sum only gains one term and loses one. */
    private static double[][] laggedProducts(double[] x, int order) {
        double[][] products = new double[order + 1][order + 1];
        for (int distance = 0; distance <= order; distance++) {
            double sum = 0;
            for (int row = order; row < x.length; row++) {
                sum += x[row] * x[row - distance];
            }
            for (int i = 0, j = distance; j <= order; i++, j++) {
                if (i > 0) {
                    sum += x[order - i] * x[order - j] - x[x.length - i] * x[x.length - j];
                }
                products[i][j] = sum;
                products[j][i] = sum;
            }
        }
        return products;
    }
}
