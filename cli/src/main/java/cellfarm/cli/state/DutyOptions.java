package cellfarm.cli.state;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.soc.Duty;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Shares;
import cellfarm.core.input.BadInputException;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The flags that state a duty. Commands take them as a mixin. */
public final class DutyOptions {
    private static final double LONGEST_S = 1e8;

    @Option(
            names = "--discharge",
            paramLabel = "AMOUNT",
            description = "A current, C-rate or power to deliver, such as '20 A'.")
    private String discharge = "";

    @Option(names = "--charge", paramLabel = "AMOUNT", description = "Or one to take.")
    private String charge = "";

    @Option(names = "--for", required = true, paramLabel = "TIME", description = "How long, such as '10 s'.")
    private String duration = "";

    @Option(
            names = "--limit",
            paramLabel = "VOLTAGE",
            description = "The voltage not to pass. Default: the cell's own.")
    private String limit = "";

    @Option(names = "--soc", paramLabel = "0..1", description = "Where it starts, at rest. Default: 0.5.")
    private double soc = 0.5;

    @Option(
            names = "--temperature",
            paramLabel = "T",
            description = "Of the cell, such as '0 C'. Default: the model's.")
    private String temperature = "";

    private static Quantity quantity(String flag, String text, Dimension... wanted) {
        try {
            return Quantity.parse(text, wanted);
        } catch (BadQuantityException e) {
            throw new BadInputException(flag + ": " + e.getMessage());
        }
    }

    /** Prints whether a cell meets the duty. C-rates are of the rated capacity. */
    public void judge(Console console, EquivalentCell cell, double ratedAh, Measured resistanceFactor) {
        if (discharge.isEmpty() == charge.isEmpty()) {
            throw new BadInputException("give either --discharge or --charge");
        }
        boolean charges = discharge.isEmpty();
        Quantity asked = quantity(
                charges ? "--charge" : "--discharge",
                charge + discharge,
                Dimension.CURRENT,
                Dimension.C_RATE,
                Dimension.POWER);
        double amount = asked.value() * (asked.dimension() == Dimension.C_RATE ? ratedAh : 1);
        double durationS = quantity("--for", duration, Dimension.TIME).value();
        double cellC = temperature.isEmpty()
                ? cell.temperatureC()
                : quantity("--temperature", temperature, Dimension.TEMPERATURE).value();
        if (!(amount > 0 && durationS >= 1e-3 && durationS <= LONGEST_S && cellC > -60 && cellC < 100)) {
            throw new BadInputException(
                    "a duty needs a positive amount, a time from 1 ms to 3 years, and a temperature from -60 to 100 °C");
        }
        double ownV = charges ? cell.maxVoltageV() : cell.minVoltageV();
        double limitV = limit.isEmpty()
                ? ownV
                : quantity("--limit", limit, Dimension.VOLTAGE).value();
        Duty.Outcome outcome = new Duty(
                        charges ? amount : -amount, asked.dimension() == Dimension.POWER, durationS, limitV)
                .judge(cell, new Duty.Condition(Shares.require("--soc", soc), cellC, resistanceFactor));
        String verdict = switch (outcome.verdict()) {
            case MET -> "The duty is met";
            case UNSURE -> "The duty is too close to call";
            case NOT_MET -> "The duty is not met";
        };
        console.result(
                outcome,
                () -> String.format(
                        Locale.ROOT,
                        "%s: SoF %.0f %%.%nFrom %.0f %% SoC at %.0f °C, the cell can %s %.3g %s (90 %%: %.3g to %.3g) for %s before %.2f V."
                                + "%nThis is the voltage's limit; the cell's ratings for current and heat may be lower.",
                        verdict,
                        outcome.sofPct(),
                        100 * soc,
                        cellC,
                        charges ? "take" : "deliver",
                        outcome.most(),
                        outcome.unit(),
                        outcome.low(),
                        outcome.high(),
                        duration.strip(),
                        limitV));
    }
}
