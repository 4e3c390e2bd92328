package cellfarm.cli.setup;

import java.util.List;
import java.util.Locale;

/**
 * What a configuration file or the environment may say in place of a flag. Each names the commands that it is for: the
 * demo must never be handed a real farm's folder, nor a command a value for a flag that only has the same name.
 */
enum Setting {
    DATA(
            Kind.PATH,
            "--data",
            "up",
            "orchestrator",
            "agent",
            "worker",
            "token",
            Setting.CLIENTS,
            "DatabaseCommand",
            "doctor",
            "halt",
            "calibrate"),
    RACK(Kind.PATH, "--rack", "up", "agent", "halt", "doctor", "calibrate"),
    DB_URL(Kind.SECRET, ""),
    HOST(Kind.TEXT, "--host", "up", "orchestrator"),
    PORT(Kind.PORT, "--port", "up", "orchestrator"),
    MQTT_PORT(Kind.PORT, "--mqtt-port", "up", "orchestrator"),
    CLUSTER_HOST(Kind.TEXT, "--cluster-host", "orchestrator"),
    CLUSTER_PORT(Kind.PORT, "--cluster-port", "orchestrator"),
    TLS(Kind.PATH, "--tls", "up", "orchestrator"),
    ALLOW_PLAINTEXT(Kind.SWITCH, "--allow-plaintext", "up", "orchestrator"),
    ORCHESTRATOR(Kind.TEXT, "--orchestrator", "agent"),
    AGENT_TOKEN(Kind.SECRET, "--token", "agent"),
    URL(Kind.TEXT, "--url", Setting.CLIENTS),
    TOKEN(Kind.SECRET, "--token", Setting.CLIENTS),
    /** Looked up by its reader, which unlike the flag lets it stand beside an address without TLS. */
    CA(Kind.PATH, "");

    private static final String CLIENTS = "FarmOptions";

    /** What a value must be. */
    enum Kind {
        TEXT,
        SECRET,
        PATH,
        PORT,
        SWITCH
    }

    final Kind kind;
    final String flag;

    /** Commands, and classes that declare the flag for several. */
    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<String> users;

    Setting(Kind kind, String flag, String... users) {
        this.kind = kind;
        this.flag = flag;
        this.users = List.of(users);
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    String variable() {
        return "CELLFARM_" + name();
    }
}
