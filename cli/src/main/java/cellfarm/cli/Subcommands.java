package cellfarm.cli;

import cellfarm.cli.analysis.AnalysisCommands;
import cellfarm.cli.bench.BenchCommands;
import cellfarm.cli.campaign.CampaignCommands;
import cellfarm.cli.chamber.ChamberCommands;
import cellfarm.cli.client.ClientCommands;
import cellfarm.cli.commissioning.CommissioningCommands;
import cellfarm.cli.farm.FarmCommands;
import cellfarm.cli.faults.FaultTestCommand;
import cellfarm.cli.lot.LotCommands;
import cellfarm.cli.notice.NoticeCommands;
import cellfarm.cli.regime.RegimeCommand;
import cellfarm.cli.setup.SetupCommands;
import cellfarm.cli.simulator.SimulatorCommands;
import cellfarm.cli.storage.StorageCommands;
import java.util.List;
import java.util.stream.Stream;

/** Every subcommand, in the order that help lists them. */
final class Subcommands {
    static final List<Class<?>> ALL = Stream.of(
                    FarmCommands.ALL,
                    SimulatorCommands.ALL,
                    ClientCommands.ALL,
                    CampaignCommands.ALL,
                    ChamberCommands.ALL,
                    LotCommands.ALL,
                    NoticeCommands.ALL,
                    List.<Class<?>>of(RegimeCommand.class),
                    AnalysisCommands.ALL,
                    CommissioningCommands.ALL,
                    StorageCommands.ALL,
                    SetupCommands.ALL,
                    BenchCommands.ALL,
                    List.<Class<?>>of(FaultTestCommand.class))
            .flatMap(List::stream)
            .toList();

    private Subcommands() {}
}
