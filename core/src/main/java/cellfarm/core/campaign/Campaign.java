package cellfarm.core.campaign;

import cellfarm.core.cell.CellType;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A campaign file, read. It is stored as JSON when the campaign starts, with the text of every regime, so that an upgrade
 * of the program does not change a test half way.
 *
 * @param cells dealt out to the conditions in turn, so that neighbours in a batch do not share one
 * @param channels the only ones that it may use; empty for any. Likewise the chambers
 */
public record Campaign(
        String name,
        String description,
        CellType cellType,
        List<String> cells,
        List<Condition> conditions,
        Reference reference,
        Retirement retire,
        Use use,
        List<String> channels,
        List<String> chambers) {

    /**
     * The reference test, and the stress between two of them, which ends on whichever of its bounds comes first.
     *
     * @param temperatureC null for the room's
     * @param resistance the indicator that is followed; null for the best that the test gives
     */
    public record Reference(
            Procedure test,
            @Nullable Double temperatureC,
            @Nullable Integer everyCycles,
            @Nullable Double everyS,
            @Nullable String resistance) {}

    /** Health and resistance are against the cell's first reference test. */
    public record Retirement(
            @Nullable Double sohPct,
            @Nullable Double resistancePct,
            @Nullable Integer cycles,
            @Nullable Double timeS) {}

    /**
     * What the forecast is for.
     *
     * @param doublingK the warming that is assumed to double the rate, where one temperature alone is tested
     */
    public record Use(
            double temperatureC,
            double endOfLifePct,
            @Nullable Double doublingK) {}

    public int replicates() {
        return cells.size() / conditions.size();
    }

    /** Numbered from 1. */
    public Condition condition(int number) {
        return conditions.get(number - 1);
    }

    /** Whether its place of stress stays at one temperature, and need not go to that of the reference tests and back. */
    public boolean isSteady(Condition condition) {
        Double stressC = condition.temperatureC();
        return stressC == null || !condition.keepsChannel() || stressC.equals(reference.temperatureC());
    }

    public List<String> cellsOf(Condition condition) {
        return IntStream.range(0, replicates())
                .mapToObj(replicate -> cells.get(replicate * conditions.size() + condition.number() - 1))
                .toList();
    }
}
