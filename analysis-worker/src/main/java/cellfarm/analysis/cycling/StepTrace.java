package cellfarm.analysis.cycling;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A step's samples in bounded memory: all of its beginning, and of a long step every second, fourth, and so on. */
public final class StepTrace {
    private static final int MOST = 8192;
    private static final int KEPT_WHOLE = 512;

    /** The time and the charge count from the step's start. */
    record Row(double timeS, double voltageV, double currentA, double movedAh) {}

    private final List<Row> rows = new ArrayList<>();
    private @Nullable Row last;
    private long seen;
    private long stride = 1;

    public void add(double timeS, double voltageV, double currentA) {
        last = new Row(
                timeS,
                voltageV,
                currentA,
                last == null ? 0 : last.movedAh() + (last.currentA() + currentA) / 2 * (timeS - last.timeS()) / 3600);
        if (seen++ % stride == 0) {
            rows.add(last);
        }
        if (rows.size() == MOST) {
            List<Row> kept = IntStream.range(0, MOST)
                    .filter(at -> at < KEPT_WHOLE || at % 2 == 0)
                    .mapToObj(rows::get)
                    .toList();
            rows.clear();
            rows.addAll(kept);
            stride *= 2;
        }
    }

    List<Row> rows() {
        if (last != null && !rows.get(rows.size() - 1).equals(last)) {
            rows.add(last);
        }
        return rows;
    }

    /** Empty when the samples do not reach around the time. The last may come a little early. */
    Optional<Row> at(double timeS) {
        List<Row> all = rows();
        for (int at = 1; at < all.size(); at++) {
            Row from = all.get(at - 1);
            Row to = all.get(at);
            if (from.timeS() <= timeS
                    && (to.timeS() >= timeS || (at == all.size() - 1 && to.timeS() >= 0.98 * timeS))) {
                double share = to.timeS() <= timeS ? 1 : (timeS - from.timeS()) / (to.timeS() - from.timeS());
                return Optional.of(new Row(
                        timeS,
                        from.voltageV() + share * (to.voltageV() - from.voltageV()),
                        from.currentA() + share * (to.currentA() - from.currentA()),
                        from.movedAh()));
            }
        }
        return Optional.empty();
    }

    /** One sample's scatter, from the second differences, which a smooth curve hardly has. */
    double noiseV() {
        List<Row> all = rows();
        double[] bendsV = IntStream.range(2, all.size())
                .mapToDouble(at -> Math.abs(all.get(at).voltageV()
                        - 2 * all.get(at - 1).voltageV()
                        + all.get(at - 2).voltageV()))
                .sorted()
                .toArray();
        return Math.max(1e-5, bendsV.length == 0 ? 1e-3 : 1.4826 * bendsV[bendsV.length / 2] / Math.sqrt(6));
    }
}
