package cellfarm.cli.campaign;

import cellfarm.cli.farm.Scenario;
import cellfarm.core.input.ExplainedException;

/** {@code cellfarm demo --scenario ageing}. */
public final class AgeingScenario implements Scenario {
    @Override
    public int play(Stage stage) {
        throw new ExplainedException("this scenario is not built");
    }
}
