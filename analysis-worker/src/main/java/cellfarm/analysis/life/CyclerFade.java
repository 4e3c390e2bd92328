package cellfarm.analysis.life;

import cellfarm.analysis.cycler.Point;
import cellfarm.core.input.BadInputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The capacity of each cycle in a cycler's own record. */
public final class CyclerFade {
    /** A last cycle with less than this share of the one before was cut off by the end of the file. */
    private static final double WHOLE = 0.9;

    private final SortedMap<Double, Double> capacitiesAh = new TreeMap<>();
    private double beforeAh;

    public void add(Point point) {
        double movedAh = point.totals().dischargeAh() - beforeAh;
        if (movedAh > 0) {
            capacitiesAh.merge((double) point.cycle(), movedAh, Double::sum);
        }
        beforeAh = point.totals().dischargeAh();
    }

    /** By the cell's name, which is the file's. */
    public Map<String, Fade> of(Path file) {
        if (capacitiesAh.isEmpty()) {
            throw new BadInputException(file.toString(), 0, "it holds no discharge; give a record of cycling");
        }
        Fade fade = Fade.of(capacitiesAh);
        int last = fade.size() - 1;
        boolean cut = last > 0 && fade.capacitiesAh()[last] < WHOLE * fade.capacitiesAh()[last - 1];
        return Map.of(LifeTable.cellNamedBy(file), fade.where(at -> at < last || !cut));
    }
}
