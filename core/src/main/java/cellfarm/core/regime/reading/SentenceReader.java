package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Problems;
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

/** Gives a sentence its meaning. Whether that is safe is for {@link StepSafety}. */
final class SentenceReader {
    private static final List<String> VERBS = List.of("Charge", "Discharge", "Hold", "Rest", "Sweep");
    private static final List<String> AT_AND_ENDINGS = List.of("at", "for", "until", "or");
    private static final double SHORTEST_PERIOD_S = 0.001;

    private SentenceReader() {}

    static Step read(Sentence sentence, CellType cell, Problems problems) {
        Action action = action(sentence);
        if (action instanceof Action.Sweep) {
            return new Step(sentence.line(), sentence.text(), action, List.of(), Logging.EVERY_SAMPLE);
        }
        List<Ending> endings = new EndingReader(sentence, action, cell).read(problems);
        Logging logging = problems.attempt(() -> logging(sentence)).orElse(Logging.EVERY_SAMPLE);
        return new Step(sentence.line(), sentence.text(), action, endings, logging);
    }

    /** A current or a C-rate, which keeps its meaning if the capacity it refers to changes. */
    static Amount amount(Quantity quantity) {
        return new Amount(quantity.value(), quantity.dimension() == Dimension.C_RATE);
    }

    private static Action action(Sentence sentence) {
        return switch (sentence.verb().toLowerCase(Locale.ROOT)) {
            case "charge" -> current(sentence, 1, "Charge at 0.5C until 4.1 V");
            case "discharge" -> current(sentence, -1, "Discharge at 2 A for 1 hour or until 3 V");
            case "hold" -> hold(sentence);
            case "rest" -> rest(sentence);
            case "sweep" -> SweepReader.fromSentence(sentence);
            default ->
                throw sentence.problem("A step cannot begin with '" + sentence.verb() + "'."
                        + Suggestions.didYouMeanOrList(sentence.verb(), VERBS));
        };
    }

    private static Action current(Sentence sentence, int sign, String example) {
        sentence.allowOnly(AT_AND_ENDINGS, example);
        String at = sentence.required("at", example);
        if (sentence.quantity(at).dimension() == Dimension.VOLTAGE) {
            throw sentence.problem("'" + sentence.verb() + " at " + at + "' sets no current. Give one, with 'until "
                    + at + "', and then 'Hold at " + at + "'.");
        }
        Amount amount = amount(sentence.quantity(at, Dimension.CURRENT, Dimension.C_RATE));
        if (amount.value() <= 0) {
            throw sentence.problem("'" + at + "' must be above zero. Charge, Discharge or Rest gives the direction.");
        }
        return new Action.Current(new Amount(sign * amount.value(), amount.perCapacity()));
    }

    private static Action hold(Sentence sentence) {
        String example = "Hold at 4.1 V until C/20";
        sentence.allowOnly(AT_AND_ENDINGS, example);
        String at = sentence.required("at", example);
        Quantity held = sentence.quantity(at);
        if (held.dimension() != Dimension.VOLTAGE) {
            throw sentence.problem("Hold keeps a voltage, and '" + at + "' is "
                    + held.dimension().noun() + ". Write it like '" + example + "', or use Charge or Discharge.");
        }
        return new Action.Hold(held.value());
    }

    private static Action rest(Sentence sentence) {
        sentence.allowOnly(List.of("for", "until", "or"), "Rest for 10 minutes");
        return new Action.Rest();
    }

    private static Logging logging(Sentence sentence) {
        if (sentence.period().isEmpty()) {
            return Logging.EVERY_SAMPLE;
        }
        double periodS =
                sentence.quantity(sentence.period().get(), Dimension.TIME).value();
        if (periodS < SHORTEST_PERIOD_S) {
            throw sentence.problem("The period must be at least 1 ms.");
        }
        return new Logging(periodS, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
}
