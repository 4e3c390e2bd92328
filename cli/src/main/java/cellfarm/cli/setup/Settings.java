package cellfarm.cli.setup;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import java.lang.reflect.Member;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** One command's configuration. A flag comes first, then the environment, then the file. */
public final class Settings implements IDefaultValueProvider {
    private static final String FLAG = "--config";
    private static final String FILE_VARIABLE = "CELLFARM_CONFIG";
    private static final ThreadLocal<Settings> IN_FORCE = new ThreadLocal<>();

    /** A value and where it is from. One that cannot be used has a complaint, for the command that needs it. */
    record Value(String text, String source, @Nullable String complaint) {}

    private final Map<Setting, Value> values = new EnumMap<>(Setting.class);
    private final Map<String, String> environment;

    private Settings(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Reads the file that the arguments or the environment name. None is read unasked. */
    public static Settings read(List<String> arguments, Map<String, String> environment) {
        Settings settings = new Settings(environment);
        fileIn(arguments).or(() -> settings.raw(FILE_VARIABLE)).ifPresent(settings::readFile);
        for (Setting setting : Setting.values()) {
            settings.raw(setting.variable())
                    .ifPresent(text -> settings.values.put(setting, valueOf(setting, text, setting.variable())));
        }
        return settings;
    }

    /** A variable such as {@code CELLFARM_DB_URL}, or else its key in the running command's file. */
    public static Optional<String> find(String variable) {
        Settings settings = IN_FORCE.get();
        Settings known = settings != null ? settings : new Settings(System.getenv());
        return known.raw(variable)
                .or(() -> known.values.entrySet().stream()
                        .filter(entry -> entry.getKey().variable().equals(variable))
                        .map(entry -> entry.getValue().text())
                        .findFirst());
    }

    /** Runs a parsed command with these settings, unless it needs one that cannot be used. */
    public int apply(ParseResult parsed, IntSupplier command) {
        for (ParseResult level = parsed; level != null; level = level.subcommand()) {
            for (OptionSpec option : level.commandSpec().options()) {
                Value value = level.hasMatchedOption(option) ? null : valueFor(option);
                if (value != null && value.complaint() != null) {
                    throw new BadInputException(value.source() + " " + value.complaint());
                }
            }
        }
        IN_FORCE.set(this);
        try {
            return command.getAsInt();
        } finally {
            IN_FORCE.remove();
        }
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        Value value = argument instanceof OptionSpec option ? valueFor(option) : null;
        // picocli would take ${...} for a variable.
        return value == null || value.complaint() != null ? null : value.text().replace("${", "$${");
    }

    static Map<Setting, Value> inForce() {
        return IN_FORCE.get().values;
    }

    private @Nullable Value valueFor(OptionSpec option) {
        CommandSpec command = option.command();
        while (command.parent() != null && command.parent().parent() != null) {
            command = command.parent();
        }
        String declarer = option.userObject() instanceof Member field
                ? field.getDeclaringClass().getSimpleName()
                : "";
        for (Map.Entry<Setting, Value> entry : values.entrySet()) {
            Setting setting = entry.getKey();
            if (setting.flag.equals(option.longestName())
                    && (setting.users.contains(command.name()) || setting.users.contains(declarer))) {
                return entry.getValue();
            }
        }
        return null;
    }

    private Optional<String> raw(String variable) {
        return Optional.ofNullable(environment.get(variable)).map(String::strip).filter(text -> !text.isEmpty());
    }

    /** The file is needed to parse the arguments, so it is looked for first. */
    private static Optional<String> fileIn(List<String> arguments) {
        for (int at = 0; at < arguments.size() && !arguments.get(at).equals("--"); at++) {
            if (arguments.get(at).startsWith(FLAG + "=")) {
                return Optional.of(arguments.get(at).substring(FLAG.length() + 1));
            }
            if (arguments.get(at).equals(FLAG) && at + 1 < arguments.size()) {
                return Optional.of(arguments.get(at + 1));
            }
        }
        return Optional.empty();
    }

    private void readFile(String name) {
        Path file = pathOf(name)
                .orElseThrow(() -> new BadInputException("'" + name + "' cannot be the name of a configuration file"));
        String text = UserFiles.readText(file);
        if (text.lines().map(String::strip).allMatch(line -> line.isEmpty() || line.startsWith("#"))) {
            return;
        }
        YamlNode root = YamlNode.parse(name, text);
        Problems problems = new Problems(name);
        problems.check(() ->
                root.allowOnly(Stream.of(Setting.values()).map(Setting::key).toList()));
        for (Setting setting : Setting.values()) {
            problems.check(() -> root.optional(setting.key()).ifPresent(node -> {
                Value value = valueOf(setting, node.text(), name + ", line " + node.line());
                if (value.complaint() != null) {
                    throw node.problem(setting.key() + " " + value.complaint());
                }
                values.put(setting, setting.kind == Setting.Kind.PATH ? besideFile(file, value) : value);
            }));
        }
        problems.throwIfAny();
    }

    private static Value besideFile(Path file, Value value) {
        Path path = value.text().startsWith("~/")
                ? Path.of(System.getProperty("user.home"), value.text().substring(2))
                : file.toAbsolutePath().resolveSibling(value.text());
        return new Value(path.toString(), value.source(), null);
    }

    private static Value valueOf(Setting setting, String text, String source) {
        String wanted = switch (setting.kind) {
            case PORT -> text.matches("\\d{1,5}") && Integer.parseInt(text) <= 65_535 ? null : "a port from 0 to 65535";
            case SWITCH -> text.matches("(?i)true|yes|on|1|false|no|off|0") ? null : "true or false";
            case PATH ->
                pathOf(text).isPresent() ? null : "a path that can be written in this locale (try LC_ALL=C.UTF-8)";
            case TEXT, SECRET -> null;
        };
        if (wanted != null) {
            return new Value(text, source, "must be " + wanted + ", not '" + text + "'.");
        }
        boolean isOn = text.toLowerCase(Locale.ROOT).matches("true|yes|on|1");
        return new Value(setting.kind == Setting.Kind.SWITCH ? Boolean.toString(isOn) : text, source, null);
    }

    private static Optional<Path> pathOf(String text) {
        try {
            return Optional.of(Path.of(text));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }
}
