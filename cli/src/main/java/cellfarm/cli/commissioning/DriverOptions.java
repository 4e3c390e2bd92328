package cellfarm.cli.commissioning;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.agent.rack.RackReader;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Capabilities;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --driver} and {@code --model} options. */
public final class DriverOptions {
    @Option(
            names = "--driver",
            paramLabel = "NAME",
            description = "The instrument: amplifier (default) or keithley-2400.")
    private @Nullable String name;

    @Option(
            names = "--model",
            paramLabel = "N",
            description = "Of the Keithley 2400 series, such as 2420 (default: 2400).")
    private @Nullable String model;

    public void check() {
        if (!RackReader.DRIVERS.contains(name())) {
            throw new BadInputException(
                    "there is no driver '" + name + "'." + Suggestions.didYouMeanOrList(name(), RackReader.DRIVERS));
        }
        if (model != null && !name().equals(KeithleyDriver.NAME)) {
            throw new BadInputException("--model is for --driver " + KeithleyDriver.NAME);
        }
        if (model != null && !Model.numbers().contains(model)) {
            throw new BadInputException(
                    "there is no model '" + model + "'. Choose from: " + String.join(", ", Model.numbers()) + ".");
        }
    }

    public String name() {
        return name != null
                ? name.toLowerCase(Locale.ROOT)
                : model != null ? KeithleyDriver.NAME : Amplifier.CAPABILITIES.driver();
    }

    /** Null for the amplifier. */
    public @Nullable String model() {
        return name().equals(KeithleyDriver.NAME)
                ? Objects.requireNonNullElse(
                        model, KeithleyDriver.DEFAULT.model().number())
                : null;
    }

    /** Of one unit. */
    public Capabilities capabilities() {
        check();
        String number = model();
        return number == null
                ? Amplifier.CAPABILITIES
                : KeithleyDriver.DEFAULT.withModel(Model.of(number)).capabilities();
    }
}
