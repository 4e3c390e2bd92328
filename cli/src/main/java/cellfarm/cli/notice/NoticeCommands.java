package cellfarm.cli.notice;

import java.util.List;

/** This package's subcommands. */
public final class NoticeCommands {
    public static final List<Class<?>> ALL = List.of(NoticeCommand.class, WebhookCommand.class);

    private NoticeCommands() {}
}
