package cellfarm.agent.engine;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.LoopEnding;

/**
 * What a loop has seen so far, for its endings.
 *
 * @param startMicros when the loop began, in time played
 * @param passStartAh the run's discharge when the present pass began
 * @param firstPassAh what the first pass discharged; 0 during it
 * @param lowestV of the voltages at which the steps of this pass ended
 */
public record LoopTally(long startMicros, double passStartAh, double firstPassAh, double lowestV, double highestV) {
    private static final double FAR_V = 1e6;

    /** How things stand at the end of a step. */
    record Facts(long elapsedMicros, Reading reading, double soc, double dischargeAh, double ratedAh) {}

    static LoopTally from(long elapsedMicros, double dischargeAh) {
        return new LoopTally(elapsedMicros, dischargeAh, 0, FAR_V, -FAR_V);
    }

    LoopTally afterStep(Facts facts) {
        double voltageV = facts.reading().voltageV();
        return new LoopTally(
                startMicros, passStartAh, firstPassAh, Math.min(lowestV, voltageV), Math.max(highestV, voltageV));
    }

    LoopTally nextPass(Facts facts) {
        double firstAh = firstPassAh > 0 ? firstPassAh : facts.dischargeAh() - passStartAh;
        return new LoopTally(startMicros, facts.dischargeAh(), firstAh, FAR_V, -FAR_V);
    }

    boolean meets(LoopEnding ending, Facts facts) {
        boolean rising = ending.direction() == Ending.Direction.AT_LEAST;
        double passAh = facts.dischargeAh() - passStartAh;
        double value = switch (ending.measure()) {
            case TIME -> (facts.elapsedMicros() - startMicros) / 1e6;
            case VOLTAGE -> rising ? highestV : lowestV;
            case SOC -> facts.soc();
            case TEMPERATURE -> facts.reading().hottestC();
            case CAPACITY -> passAh;
            case RETENTION -> firstPassAh > 0 ? passAh / firstPassAh : 1;
        };
        double threshold = ending.threshold().resolve(facts.ratedAh());
        return rising ? value >= threshold : value <= threshold;
    }
}
