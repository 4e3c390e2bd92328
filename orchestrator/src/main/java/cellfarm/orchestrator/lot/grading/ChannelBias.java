package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.LotTest;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A channel whose cells read higher than the other channels' do, by more than chance explains. */
public record ChannelBias(String channel, int cells, double excessOhm) {
    private static final int FEWEST_ELSEWHERE = 10;
    /** High, because every channel is tested again after every cell. */
    private static final double STANDARD_ERRORS = 4.5;

    private static final double LEAST_SHARE = 0.05;

    /** Only each cell's first reading counts: a channel that is kept for reseats gets the high cells. */
    static List<ChannelBias> among(List<Evidence> cells) {
        List<LotTest> readings = cells.stream()
                .flatMap(cell -> cell.resistances.stream().limit(1))
                .toList();
        return readings.stream()
                .map(LotTest::channel)
                .distinct()
                .sorted()
                .flatMap(channel -> of(channel, readings).stream())
                .toList();
    }

    private static Optional<ChannelBias> of(String channel, List<LotTest> readings) {
        double[] ownOhm = readings.stream()
                .filter(test -> test.channel().equals(channel))
                .mapToDouble(Evidence::ohm)
                .toArray();
        double[] othersOhm = readings.stream()
                .filter(test -> !test.channel().equals(channel))
                .mapToDouble(Evidence::ohm)
                .toArray();
        if (ownOhm.length < Spread.FEWEST || othersOhm.length < FEWEST_ELSEWHERE) {
            return Optional.empty();
        }
        Spread others = Spread.of(othersOhm, 0).orElseThrow();
        double excessOhm = Spread.medianOf(ownOhm) - others.median();
        double chanceOhm =
                STANDARD_ERRORS * Math.hypot(others.medianSigma(ownOhm.length), others.medianSigma(othersOhm.length));
        // A few faulty cells can move a median of five, but they leave the rest where they were.
        long raised = DoubleStream.of(ownOhm)
                .filter(ohm -> ohm > others.median() + others.sigma())
                .count();
        return excessOhm > Math.max(chanceOhm, LEAST_SHARE * others.median()) && raised >= 0.85 * ownOhm.length
                ? Optional.of(new ChannelBias(channel, ownOhm.length, excessOhm))
                : Optional.empty();
    }
}
