package cellfarm.cli.spectra;

import cellfarm.analysis.plot.Trace;
import cellfarm.analysis.relaxation.Peak;
import cellfarm.analysis.relaxation.RelaxationTimes;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.cli.terminal.Table;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code cellfarm analyze drt}. */
@Command(
        name = "drt",
        description = "Find the distribution of relaxation times of each spectrum in a file, and its peaks.")
public final class DrtCommand extends SpectraCommand {
    private static final double POOR_RMS = 0.02;

    @Override
    void analyse(String format, List<Spectrum> spectra) {
        List<Analysed> analysed =
                withAtLeast(RelaxationTimes.FEWEST_FREQUENCIES, "the distribution of relaxation times", spectra)
                        .parallelStream()
                        .map(one -> new Analysed(one, RelaxationTimes.of(one).orElseThrow()))
                        .toList();
        analysed.stream()
                .filter(one -> one.times().rmsResidual() > POOR_RMS)
                .forEach(one -> warn("relaxations describe " + one.spectrum().name() + " only to "
                        + Figures.percent(one.times().rmsResidual())
                        + " rms, so its peaks are rough; check it with 'analyze spectrum'"));
        plot(
                "the sum of relaxations",
                analysed,
                one -> Trace.of(
                        one.spectrum().name() + ": rms residual "
                                + Figures.percent(one.times().rmsResidual()),
                        one.spectrum(),
                        one.times().residuals(),
                        one.times().distribution()));
        console.result(
                new Document(analysed.stream().map(Analysed::entry).toList(), warnings()), () -> table(analysed));
    }

    private static String table(List<Analysed> analysed) {
        Table table = new Table("Spectrum", ">τ / s", ">Frequency / Hz", ">Resistance / Ω", "");
        for (Analysed one : analysed) {
            table.add(
                    one.spectrum().name(),
                    "-",
                    "-",
                    Figures.significant(one.times().seriesResistanceOhm(), 3),
                    "in series");
            for (Peak peak : one.times().peaks()) {
                table.add(
                        "",
                        Figures.significant(peak.tauS(), 3),
                        Figures.significant(1 / (2 * Math.PI * peak.tauS()), 3),
                        Figures.significant(peak.resistanceOhm(), 3),
                        peak.inBand() ? "" : "outside the measured band");
            }
        }
        return table.toString();
    }

    private record Analysed(Spectrum spectrum, RelaxationTimes times) {
        Entry entry() {
            return new Entry(
                    spectrum.name(),
                    times.peaks(),
                    times.peaksAreArcs(),
                    times.seriesResistanceOhm(),
                    times.regularisation(),
                    times.rmsResidual(),
                    times.distribution());
        }
    }

    record Document(List<Entry> spectra, List<String> warnings) {}

    record Entry(
            String spectrum,
            List<Peak> peaks,
            boolean peaksAreArcs,
            double seriesResistanceOhm,
            double regularisation,
            double rmsResidual,
            List<RelaxationTimes.Density> distribution) {}
}
