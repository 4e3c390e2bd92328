package cellfarm.cli.regime;

import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.regime.reading.BuiltInRegimes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the built-in regimes.")
final class ListCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    private record Listed(String name, String description, List<String> chemistries, List<Parameter> parameters) {}

    private record Parameter(String name, @Nullable String defaultValue, String description) {}

    @Override
    public void run() {
        Table table = new Table("Regime", "Cells", "Does");
        List<Listed> listed = new ArrayList<>();
        for (BuiltInRegimes.Summary regime : BuiltInRegimes.summaries()) {
            boolean any = regime.chemistries().size() == Chemistry.values().length;
            table.add(regime.name(), any ? "any" : String.join(", ", regime.chemistries()), regime.description());
            listed.add(new Listed(
                    regime.name(),
                    regime.description(),
                    regime.chemistries(),
                    regime.parameters().stream()
                            .map(one ->
                                    new Parameter(one.name(), one.defaultValue().orElse(null), one.description()))
                            .toList()));
        }
        console.result(
                Map.of("regimes", listed),
                () -> table + System.lineSeparator().repeat(2)
                        + "'cellfarm regime show NAME' prints one, with its parameters.");
    }
}
