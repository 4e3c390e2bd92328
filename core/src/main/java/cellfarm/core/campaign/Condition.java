package cellfarm.core.campaign;

import cellfarm.core.units.Dimension;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One combination of stresses.
 *
 * @param family names all but its temperature: an Arrhenius fit joins the conditions that share it
 * @param temperatureC null for the room's
 * @param preparation brings a cell to its state of charge for storage; null for cycling
 * @param stress null for storage off the channel
 */
public record Condition(
        int number,
        int line,
        String family,
        @Nullable Double temperatureC,
        @Nullable Procedure preparation,
        @Nullable Procedure stress) {

    public String name() {
        return (temperatureC == null ? "room" : Dimension.TEMPERATURE.format(temperatureC)) + ", " + family;
    }

    public boolean cycles() {
        return preparation == null;
    }

    public boolean keepsChannel() {
        return stress != null;
    }

    public List<Procedure> procedures() {
        return Stream.of(preparation, stress).filter(Objects::nonNull).toList();
    }
}
