package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.Suggestions;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Gives a sentence its meaning. Whether that is safe is for {@link StepSafety}. */
final class SentenceReader {
    private static final List<String> VERBS = List.of(
            "Charge",
            "Discharge",
            "Hold",
            "Rest",
            "Taper",
            "Trickle",
            "Float",
            "Scan",
            "Go",
            "Pulse",
            "Play",
            "Sweep",
            "Multisine",
            "PRBS",
            "Measure");
    private static final double DEFAULT_REFERENCE_C = 25;

    private SentenceReader() {}

    static Step read(Sentence sentence, Scope scope) {
        return ExcitationReader.fromSentence(sentence)
                .orElseGet(
                        () -> step(sentence.text(), action(sentence, scope.cell(), scope.limits()), sentence, scope));
    }

    /** A step with the endings and the logging of this sentence. */
    static Step step(String text, Action action, Sentence sentence, Scope scope) {
        List<Ending> endings = new EndingReader(sentence, action, scope.cell()).read(scope.problems());
        Logging logging = sentence.period()
                .flatMap(words -> scope.problems().attempt(() -> LoggingReader.read(sentence, words, scope.cell())))
                .orElseGet(() -> LoggingReader.usual(action, scope.logging(), scope.cell()));
        return new Step(sentence.line(), text, action, endings, logging);
    }

    /** A current or a C-rate, which keeps its meaning if the capacity it refers to changes. */
    static Amount amount(Quantity quantity) {
        return new Amount(quantity.value(), quantity.dimension() == Dimension.C_RATE);
    }

    static Action action(Sentence sentence, CellType cell, Limits limits) {
        return switch (sentence.verb().toLowerCase(Locale.ROOT)) {
            case "charge" -> load(sentence, 1, "Charge at 0.5C until 4.1 V");
            case "discharge" -> load(sentence, -1, "Discharge at 2 A for 1 hour or until 3 V");
            case "hold" -> hold(sentence, "Hold at 4.1 V until C/20");
            case "rest" -> rest(sentence);
            case "trickle" -> load(notForLithium(sentence, cell), 1, "Trickle at C/30 for 10 hours");
            case "float" -> hold(notForLithium(sentence, cell), "Float at 2.275 V for 2 days");
            case "taper" -> taper(sentence, limits);
            case "scan" -> scan(sentence);
            case "go" -> goToSoc(sentence, cell, limits);

            default ->
                throw sentence.problem("A step cannot begin with '" + sentence.verb() + "'."
                        + Suggestions.didYouMeanOrList(sentence.verb(), VERBS));
        };
    }

    private static Action load(Sentence sentence, int sign, String example) {
        allow(sentence, example, "at", "to");
        String at = sentence.required("at", example);
        if (sentence.quantity(at).dimension() == Dimension.VOLTAGE) {
            throw sentence.problem("'" + sentence.verb() + " at " + at + "' sets no current. Give one, with 'until "
                    + at + "', and then 'Hold at " + at + "'.");
        }
        Quantity level =
                sentence.quantity(at, Dimension.CURRENT, Dimension.C_RATE, Dimension.POWER, Dimension.RESISTANCE);
        if (level.value() == 0 && level.dimension() != Dimension.RESISTANCE) {
            return new Action.Rest();
        }
        if (level.value() <= 0) {
            throw sentence.problem("'" + at + "' must be above zero. Charge, Discharge or Rest gives the direction.");
        }
        return switch (level.dimension()) {
            case POWER -> new Action.Power(sign * level.value());
            case RESISTANCE -> new Action.Resistance(sign * level.value());
            default -> new Action.Current(new Amount(sign * level.value(), level.dimension() == Dimension.C_RATE));
        };
    }

    private static Action hold(Sentence sentence, String example) {
        allow(sentence, example, "at", "limited to", "with", "from");
        String at = sentence.required("at", example);
        Quantity held = sentence.quantity(at);
        if (held.dimension() != Dimension.VOLTAGE) {
            throw sentence.problem("Hold keeps a voltage, and '" + at + "' is "
                    + held.dimension().noun() + ". Write it like '" + example + "', or use Charge or Discharge.");
        }
        Amount limit = current(sentence, "limited to").orElse(null);
        if (sentence.optional("with").isEmpty() && sentence.optional("from").isEmpty()) {
            return new Action.Hold(held.value(), limit, 0, 0);
        }
        String coefficient = sentence.required("with", "Hold at 2.45 V with -3 mV/K from 20 °C for 2 hours");
        return new Action.Hold(
                held.value(),
                limit,
                sentence.quantity(coefficient, Dimension.VOLTAGE_PER_KELVIN).value(),
                sentence.optional("from")
                        .map(words ->
                                sentence.quantity(words, Dimension.TEMPERATURE).value())
                        .orElse(DEFAULT_REFERENCE_C));
    }

    private static Action rest(Sentence sentence) {
        allow(sentence, "Rest for 10 minutes");
        return new Action.Rest();
    }

    private static Action taper(Sentence sentence, Limits limits) {
        String example = "Taper from 2.6 V through 30 mOhm limited to 0.25C until 2.45 V";
        allow(sentence, example, "from", "through", "limited to");
        return new Action.Taper(
                sentence.positive(sentence.required("from", example), Dimension.VOLTAGE)
                        .value(),
                sentence.positive(sentence.required("through", example), Dimension.RESISTANCE)
                        .value(),
                current(sentence, "limited to").orElse(Amount.of(limits.maxChargeCurrentA())));
    }

    private static Action scan(Sentence sentence) {
        String example = "Scan from 3.6 V to 4 V at 0.1 mV/s";
        allow(sentence, example, "from", "to", "at");
        return new Action.Scan(
                sentence.optional("from")
                        .map(words ->
                                sentence.quantity(words, Dimension.VOLTAGE).value())
                        .orElse(null),
                sentence.quantity(sentence.required("to", example), Dimension.VOLTAGE)
                        .value(),
                sentence.positive(sentence.required("at", example), Dimension.VOLTAGE_RATE)
                        .value());
    }

    private static Action goToSoc(Sentence sentence, CellType cell, Limits limits) {
        String example = "Go to 50 % SoC at 0.5C";
        allow(sentence, example, "to", "at");
        Condition target = Condition.of(sentence, new Sentence.Clause("to", sentence.required("to", example)));
        if (target.subject() != Condition.Subject.SOC || target.side().isPresent()) {
            throw sentence.problem("Go takes a state of charge. Write it like '" + example + "'.");
        }
        double gentlestA = Math.min(
                Math.min(cell.chargeCurrentA(), cell.dischargeCurrentA()),
                Math.min(limits.maxChargeCurrentA(), limits.maxDischargeCurrentA()));
        return new Action.GoToSoc(
                target.quantity().value(), current(sentence, "at").orElse(Amount.of(gentlestA)));
    }

    private static Sentence notForLithium(Sentence sentence, CellType cell) {
        if (cell.chemistry() == Chemistry.LITHIUM_ION) {
            throw sentence.problem(LithiumCharging.REFUSED + " Charge until a voltage, then hold it until a current.");
        }
        return sentence;
    }

    private static Optional<Amount> current(Sentence sentence, String keyword) {
        return sentence.optional(keyword)
                .map(words -> amount(sentence.positive(words, Dimension.CURRENT, Dimension.C_RATE)));
    }

    /** Allows these keywords, and those of endings. */
    private static void allow(Sentence sentence, String example, String... keywords) {
        for (Sentence.Clause clause : sentence.clauses()) {
            if (clause.keyword().equals("at") && clause.value().matches("(?i)-?[\\d.]+ ?(°|o|deg ?)C")) {
                throw sentence.problem("A step cannot set the temperature. Leave out 'at " + clause.value()
                        + "', and set it on the chamber.");
            }
        }
        sentence.allowOnly(
                Stream.concat(Stream.of(keywords), Stream.of("for", "until", "or"))
                        .toList(),
                example);
    }
}
