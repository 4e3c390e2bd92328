package cellfarm.cli.spectra;

import cellfarm.analysis.plot.Trace;
import cellfarm.analysis.relaxation.KramersKronig;
import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.cli.terminal.Table;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code cellfarm analyze spectrum}. */
@Command(name = "spectrum", description = "Read the spectra in a file, and test each by Kramers-Kronig.")
public final class SpectrumCommand extends SpectraCommand {
    @Override
    void analyse(String format, List<Spectrum> spectra) {
        List<Tested> tested = spectra.stream()
                .map(one -> new Tested(one, KramersKronig.test(one).orElse(null)))
                .toList();
        plot(
                "the Kramers-Kronig model",
                tested,
                one -> Trace.of(
                        one.spectrum().name() + ": " + one.verdict(), one.spectrum(), one.residuals(), List.of()));
        console.result(
                new Document(format, tested.stream().map(SpectrumCommand::entry).toList(), warnings()),
                () -> (spectra.size() == 1
                                ? points(spectra.get(0))
                                        + System.lineSeparator().repeat(2)
                                : "")
                        + summary(tested));
    }

    private static Entry entry(Tested tested) {
        KramersKronig test = tested.test();
        return new Entry(
                tested.spectrum().name(),
                tested.spectrum().points().stream()
                        .map(point -> new Point(
                                point.frequencyHz(),
                                point.realOhm(),
                                point.imagOhm(),
                                point.sigmaOhm() > 0 ? point.sigmaOhm() : null))
                        .toList(),
                test == null ? new Verdict(null, null) : new Verdict(test.valid(), test.maxResidual()));
    }

    private static String points(Spectrum spectrum) {
        Table table = new Table(">Frequency / Hz", ">Real / Ω", ">Imaginary / Ω", ">Phase / °");
        double smallestOhm = spectrum.points().stream()
                .mapToDouble(SpectrumPoint::magnitudeOhm)
                .min()
                .orElseThrow();
        int decimals = (int) Math.max(0, 4 - Math.floor(Math.log10(smallestOhm)));
        for (SpectrumPoint point : spectrum.points()) {
            table.add(
                    Figures.hertz(point.frequencyHz()),
                    Table.number(point.realOhm(), decimals),
                    Table.number(point.imagOhm(), decimals),
                    Table.number(point.phaseDegrees(), 2));
        }
        return table.toString();
    }

    private static String summary(List<Tested> tested) {
        Table table = new Table("Spectrum", ">Points", ">From / Hz", ">To / Hz", "Kramers-Kronig");
        for (Tested one : tested) {
            Spectrum spectrum = one.spectrum();
            table.add(
                    spectrum.name(),
                    String.valueOf(spectrum.points().size()),
                    Figures.hertz(spectrum.lowestHz()),
                    Figures.hertz(spectrum.highestHz()),
                    one.verdict());
        }
        return table.toString();
    }

    private record Tested(Spectrum spectrum, @Nullable KramersKronig test) {
        List<Residual> residuals() {
            return test == null ? List.of() : test.residuals();
        }

        String verdict() {
            if (test == null) {
                return "not tested, under " + KramersKronig.FEWEST_FREQUENCIES + " frequencies";
            }
            Residual worst = Collections.max(test.residuals(), Comparator.comparingDouble(Residual::largerPart));
            return (test.valid() ? "valid" : "NOT VALID") + ", largest residual " + Figures.percent(test.maxResidual())
                    + " at " + Figures.hertz(worst.frequencyHz()) + " Hz";
        }
    }

    record Document(String format, List<Entry> spectra, List<String> warnings) {}

    record Entry(String spectrum, List<Point> points, Verdict kramersKronig) {}

    record Point(
            double frequencyHz,
            double realOhm,
            double imagOhm,
            @Nullable Double sigmaOhm) {}

    record Verdict(@Nullable Boolean valid, @Nullable Double maxResidual) {}
}
