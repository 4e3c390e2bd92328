package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.RegimeSource;
import cellfarm.schema.report.SpectrumReports;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What other modules work out for plots. Any thread may call, and each call may block. */
public interface ConsoleAnalyses {
    /** A dry run, and its course by column. */
    record Rehearsal(Forecast forecast, Course trace) {}

    /** Points in order of time. */
    record Course(
            List<Double> timeS,
            List<Double> voltageV,
            List<Double> currentA,
            List<Double> temperatureC,
            List<Double> socPct) {}

    /** What is drawn through a spectrum's points. With too few frequencies there are no residuals and no distribution. */
    record SpectrumCurves(
            List<FitCurve> fits,
            List<Residual> residuals,
            @Nullable Distribution drt) {}

    /** A stored fit's impedance over the measured band. */
    record FitCurve(String name, List<Double> frequencyHz, List<Double> realOhm, List<Double> imagOhm) {}

    /** Of the Kramers-Kronig test, as shares of the magnitude. */
    record Residual(double frequencyHz, double real, double imag) {}

    /** Of relaxation times: the resistance for each unit of ln τ. */
    record Distribution(List<Double> tauS, List<Double> gammaOhm) {}

    Rehearsal rehearse(RegimeSource source, CellType type, double initialSoc);

    SpectrumCurves curvesOf(SpectrumReports.Report report);
}
