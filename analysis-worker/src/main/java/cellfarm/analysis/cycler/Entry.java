package cellfarm.analysis.cycler;

import java.util.List;

/** A data row as it was written, in base units as far as its headings tell. A missing number is NaN. */
final class Entry {
    static final List<Role> COUNTERS =
            List.of(Role.CHARGE_IN, Role.CHARGE_OUT, Role.CHARGE, Role.ENERGY_IN, Role.ENERGY_OUT, Role.ENERGY);
    static final int CHARGE_IN = COUNTERS.indexOf(Role.CHARGE_IN);
    static final int CHARGE_OUT = COUNTERS.indexOf(Role.CHARGE_OUT);

    final double[] counters = new double[COUNTERS.size()];
    long index;
    int line;
    double timeS;
    double stepTimeS;
    double voltageV;
    double currentA;
    double temperatureC;
    double cycle;
    /** Only in the rows whose date the survey looks at. */
    String date = "";
    /** 1 or -1 where the row says that it charges or discharges. */
    int direction;

    /** The row names a kind of step in which the current's sign may change, if only by noise. Only the survey asks. */
    boolean goesBothWays;

    boolean startsStep;

    /** One counter alone may be a net one under a misleading name. */
    boolean countsBothWays;
}
