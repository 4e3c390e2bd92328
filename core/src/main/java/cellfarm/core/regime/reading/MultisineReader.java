package cellfarm.core.regime.reading;

import cellfarm.core.excitation.Band;
import cellfarm.core.excitation.Multisines;
import cellfarm.core.excitation.Phases;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Drive;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a multisine, written as a sentence or as a map. */
final class MultisineReader {
    private static final String EXAMPLE = "Multisine from 20 mHz to 80 Hz at 0.25C";
    private static final int USUAL_PERIODS = 2;
    /** Tones with no common period need longer to be told apart. */
    private static final int USUAL_EXACT_PERIODS = 3;

    private enum Design {
        HCSD,
        CSD,
        BIS,
        ODD
    }

    private MultisineReader() {}

    static Action.Multisine fromSentence(Sentence sentence) {
        sentence.allowOnly(List.of("from", "to", "at"), EXAMPLE);
        Tones tones = new Tones(sentence::problem);
        double fromHz = reachableHz(tones, ExcitationReader.hertz(sentence, "from", EXAMPLE));
        double toHz = reachableHz(tones, ExcitationReader.hertz(sentence, "to", EXAMPLE));
        Strength strength = Strength.of(sentence, sentence.required("at", EXAMPLE));
        List<Band> bands = Multisines.octaves(Math.min(fromHz, toHz), Math.max(fromHz, toHz), USUAL_PERIODS);
        return new Action.Multisine(
                bands,
                Phases.OPTIMISED,
                strength.amplitude(),
                strength.drive(),
                tones.closing(topHz(bands), strength.amplitude()));
    }

    static Step fromMap(int line, YamlNode map, Problems problems) {
        problems.check(() -> map.allowOnly(Stream.concat(
                        Stream.of(
                                "design",
                                "from",
                                "to",
                                "frequencies",
                                "points_per_decade",
                                "periods",
                                "phases",
                                "closing_sine"),
                        Strength.KEYS.stream())
                .toList()));
        boolean namesGrid = map.optional("frequencies").isPresent()
                || map.optional("points_per_decade").isPresent();
        Design design = map.optional("design")
                .map(node -> ExcitationReader.choice(node, Design.values()))
                .orElse(namesGrid ? Design.CSD : Design.HCSD);
        if (namesGrid && (design == Design.HCSD || design == Design.ODD)) {
            throw map.problem("The design '" + ExcitationReader.word(design)
                    + "' places its own tones. Give only 'from' and 'to', or use 'csd'.");
        }
        boolean exact = namesGrid || design == Design.CSD;
        int periods = map.optional("periods")
                .map(node -> node.integer(1, Multisines.MOST_PERIODS))
                .orElse(exact ? USUAL_EXACT_PERIODS : USUAL_PERIODS);
        List<Band> bands = exact ? Multisines.exact(exactHz(map, problems), periods) : harmonic(map, design, periods);
        Drive drive = Strength.drive(map, design == Design.BIS ? Strength.USUAL_RESPONSE_V : 0);
        Amount amplitude = Strength.amplitude(map, drive);
        Action action = new Action.Multisine(
                bands,
                map.optional("phases")
                        .map(node -> ExcitationReader.choice(node, Phases.values()))
                        .orElse(Phases.OPTIMISED),
                amplitude,
                drive,
                map.optional("closing_sine").map(YamlNode::bool).orElse(true)
                        ? new Tones(map::problem).closing(topHz(bands), amplitude)
                        : null);
        String text = "Multisine (" + ExcitationReader.word(design) + ") "
                + ExcitationReader.band(
                        bands.stream().flatMap(band -> band.tonesHz().stream()).mapToDouble(Double::doubleValue));
        return new Step(line, text, action, List.of(), Logging.EVERY_SAMPLE);
    }

    private static List<Band> harmonic(YamlNode map, Design design, int periods) {
        double fromHz = reachableHz(map.required("from"));
        double toHz = reachableHz(map.required("to"));
        double lowHz = Math.min(fromHz, toHz);
        double highHz = Math.max(fromHz, toHz);
        if (design != Design.ODD) {
            return Multisines.octaves(lowHz, highHz, periods);
        }
        if (highHz < (Multisines.ODD_SPAN - 1e-9) * lowHz) {
            throw map.problem("The design 'odd' needs a band of at least " + Multisines.ODD_SPAN
                    + " to 1. Widen it, or use 'hcsd'.");
        }
        return Multisines.odd(lowHz, highHz, periods);
    }

    private static List<Double> exactHz(YamlNode map, Problems problems) {
        List<Double> frequenciesHz;
        if (map.optional("frequencies").isPresent()) {
            ExcitationReader.refuseBeside(map, "frequencies", List.of("from", "to", "points_per_decade"), problems);
            frequenciesHz = map.required("frequencies").list().stream()
                    .map(MultisineReader::reachableHz)
                    .toList();
        } else {
            reachableHz(map.required("from"));
            reachableHz(map.required("to"));
            frequenciesHz = Tones.spacedHz(map);
        }
        if (frequenciesHz.isEmpty()
                || frequenciesHz.size() > Tones.MAX_TONES
                || Set.copyOf(frequenciesHz).size() < frequenciesHz.size()) {
            throw map.problem("A multisine needs from 1 to " + Tones.MAX_TONES + " frequencies, each once.");
        }
        return frequenciesHz;
    }

    private static double reachableHz(YamlNode node) {
        return reachableHz(new Tones(node::problem), ExcitationReader.hertz(node));
    }

    private static double reachableHz(Tones tones, double frequencyHz) {
        return tones.withinStaircaseHz(frequencyHz, Multisines.HIGHEST_HZ, "a multisine");
    }

    private static double topHz(List<Band> bands) {
        return bands.stream().mapToDouble(Band::topHz).max().orElseThrow();
    }
}
