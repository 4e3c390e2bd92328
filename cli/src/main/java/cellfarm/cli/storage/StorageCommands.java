package cellfarm.cli.storage;

import java.util.List;

/** This package's subcommands. */
public final class StorageCommands {
    public static final List<Class<?>> ALL = List.of(
            BackupCommand.class,
            RestoreCommand.class,
            VerifyCommand.class,
            StorageCommand.class,
            ArchiveCommand.class,
            UnarchiveCommand.class,
            SalvageCommand.class);

    private StorageCommands() {}
}
