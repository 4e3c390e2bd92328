package cellfarm.cli.spectra;

import cellfarm.analysis.circuit.Fit;
import cellfarm.analysis.circuit.FittedParameter;
import cellfarm.cli.terminal.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Fits as people read them: a block for each, or a row for each where many share a circuit. */
final class FitTables {
    private static final int MOST_BLOCKS = 3;

    private FitTables() {}

    static String of(List<Fit> fits) {
        return fits.size() > MOST_BLOCKS
                        && fits.stream().map(Fit::circuit).distinct().count() == 1
                ? rows(fits)
                : fits.stream()
                        .map(FitTables::block)
                        .collect(Collectors.joining(System.lineSeparator().repeat(2)));
    }

    static String heading(Fit fit) {
        return Figures.name(fit.spectrum()) + ": " + fit.circuit() + ", χ² " + Figures.significant(fit.chi2(), 4)
                + ", rms residual " + Figures.percent(fit.rmsResidual());
    }

    private static String block(Fit fit) {
        Table table = new Table("Parameter", ">Value", ">Standard error", "Unit", "");
        for (FittedParameter parameter : fit.parameters()) {
            table.add(
                    parameter.name(),
                    Figures.significant(parameter.value(), 4),
                    parameter.fixed() ? "-" : Figures.significant(parameter.stderr(), 2),
                    parameter.unit(),
                    parameter.fixed() ? "fixed" : parameter.determined() ? "" : "not determined by the data");
        }
        return heading(fit) + System.lineSeparator() + table;
    }

    private static String rows(List<Fit> fits) {
        List<String> headings = new ArrayList<>(List.of("Spectrum", ">rms"));
        fits.get(0).parameters().forEach(parameter -> headings.add(">" + parameter.name() + " "));
        Table table = new Table(headings.toArray(String[]::new));
        for (Fit fit : fits) {
            List<String> cells = new ArrayList<>(List.of(fit.spectrum(), Figures.percent(fit.rmsResidual())));
            fit.parameters()
                    .forEach(parameter -> cells.add(
                            Figures.significant(parameter.value(), 4) + (parameter.determined() ? " " : "?")));
            table.add(cells.toArray(String[]::new));
        }
        return String.join(
                System.lineSeparator(),
                fits.get(0).circuit(),
                table.toString(),
                "SI units; ? marks what the data do not determine. --spectrum NAME or --json gives the standard errors.");
    }
}
