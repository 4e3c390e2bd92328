package cellfarm.cli.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another process of this program. */
final class Jvm {
    private Jvm() {}

    /** It has none of the user's settings. */
    static ProcessBuilder running(List<String> options, String mainClass, String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeIf(name -> name.startsWith("CELLFARM_"));
        return builder;
    }
}
