package cellfarm.simulator.sourcemeter;

import java.util.HashSet;
import java.util.Set;

/** What *RST resets, at its values after one. */
final class Settings {
    static final double ANY = Double.MAX_VALUE;

    boolean isOn;
    String offState = "NORM";
    String source = "VOLT";
    String terminals = "FRON";
    double levelV;
    double levelA;
    double sourceRangeV = 2;
    boolean sourceRangeIsAutomatic = true;
    double limitA = 105e-6;
    double limitV = 21;
    double limitRangeA = 1e-4;
    double senseRangeA = 1e-4;
    boolean senseRangeIsAutomatic = true;
    double protectionV = Double.POSITIVE_INFINITY;
    boolean fourWires;
    boolean concurrent = true;
    boolean zeroesItself = true;
    double powerLineCycles = 1;
    double delayS = 0.001;
    final Set<String> measured = new HashSet<>(Set.of("CURR"));
    final Set<String> elements = new HashSet<>(Set.of("VOLT", "CURR", "RES", "TIME", "STAT"));

    /** A fixed measuring range limits the current too. */
    double effectiveLimitA() {
        return senseRangeIsAutomatic ? limitA : Math.min(limitA, Ranges.REACH * senseRangeA);
    }
}
