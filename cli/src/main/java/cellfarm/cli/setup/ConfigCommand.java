package cellfarm.cli.setup;

import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code cellfarm config}. */
@Command(
        name = "config",
        description = "Check the configuration, and show each setting and where it comes from.",
        footer = "A flag comes first, then the environment, then the file that --config or CELLFARM_CONFIG names.")
final class ConfigCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    private record Row(
            String key,
            String variable,
            @Nullable String value,
            @Nullable String source) {}

    @Override
    public void run() {
        List<Row> rows = new ArrayList<>();
        Table table = new Table("Key", "Variable", "Value", "From");
        for (Setting setting : Setting.values()) {
            Settings.Value value = Settings.inForce().get(setting);
            if (value == null) {
                rows.add(new Row(setting.key(), setting.variable(), null, null));
                table.add(setting.key(), setting.variable(), "-", "");
            } else if (value.complaint() != null) {
                throw new BadInputException(value.source() + " " + value.complaint());
            } else {
                String shown = setting.kind == Setting.Kind.SECRET ? "(hidden)" : value.text();
                rows.add(new Row(setting.key(), setting.variable(), shown, value.source()));
                table.add(setting.key(), setting.variable(), shown, value.source());
            }
        }
        console.result(Map.of("settings", rows), table::toString);
    }
}
