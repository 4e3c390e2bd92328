package cellfarm.analysis.learning;

/**
 * A spectrum on a model's frequencies, with its label. The arrays are never changed.
 *
 * @param group what must be left out together, usually the cell
 */
@SuppressWarnings("ArrayRecordComponent")
record Example(String group, double label, double[] realOhm, double[] imagOhm) {}
