package cellfarm.cli.campaign;

import java.util.List;

/** This package's subcommands. */
public final class CampaignCommands {
    public static final List<Class<?>> ALL = List.of(CampaignCommand.class);

    private CampaignCommands() {}
}
