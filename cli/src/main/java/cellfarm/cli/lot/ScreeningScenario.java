package cellfarm.cli.lot;

import cellfarm.cli.farm.Scenario;
import cellfarm.core.input.ExplainedException;

/** {@code cellfarm demo --scenario screening}. */
public final class ScreeningScenario implements Scenario {
    @Override
    public int play(Stage stage) {
        throw new ExplainedException("this scenario is not built");
    }
}
