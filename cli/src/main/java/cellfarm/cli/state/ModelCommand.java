package cellfarm.cli.state;

import cellfarm.cli.client.PublishCommand;
import picocli.CommandLine.Command;

/** Groups the commands that make and use models. */
@Command(
        name = "model",
        description = "Build cell models, learn from spectra, and give models to a farm.",
        subcommands = {ModelCellCommand.class, TrainCommand.class, PredictCommand.class, PublishCommand.class})
public final class ModelCommand {}
