package cellfarm.schema.spectra;

import cellfarm.schema.results.OwnRows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Completes the spectrum that the same transaction has just written afresh. */
public final class FindingRows implements OwnRows {
    private final long runId;
    private final int stepCount;
    private final Findings findings;
    private final List<Lead> leads;

    /** What was taken off a point. */
    public record Lead(double realOhm, double imagOhm) {}

    /** The leads are in the order of the points, or absent. */
    public FindingRows(long runId, int stepCount, Findings findings, List<Lead> leads) {
        this.runId = runId;
        this.stepCount = stepCount;
        this.findings = findings;
        this.leads = leads;
    }

    @Override
    public void replace(Handle handle) {
        set(handle, "excitation = ?", findings.excitation());
        Findings.Verdict verdict = findings.kramersKronig();
        if (verdict != null) {
            set(
                    handle,
                    "kramers_kronig_valid = ?, kramers_kronig_max_residual = ?",
                    verdict.valid(),
                    verdict.maxResidual());
        }
        Findings.Distortion distortion = findings.distortion();
        if (distortion != null) {
            set(
                    handle,
                    "distortion_even_pct = ?, distortion_odd_pct = ?, distortion_noise_pct = ?",
                    distortion.evenPct(),
                    distortion.oddPct(),
                    distortion.noisePct());
        }
        for (Findings.Peak peak : findings.peaks()) {
            handle.execute(
                    "INSERT INTO spectrum_peaks VALUES (?, ?, ?, ?, ?)",
                    runId,
                    stepCount,
                    peak.tauS(),
                    peak.resistanceOhm(),
                    peak.inBand());
        }
        findings.fits().forEach(fit -> insert(handle, fit));
        noteLeads(handle);
    }

    private void set(Handle handle, String assignments, Object... values) {
        handle.execute(
                "UPDATE spectra SET " + assignments + " WHERE run_id = ? AND step_count = ?",
                Stream.concat(Arrays.stream(values), Stream.<Object>of(runId, stepCount))
                        .toArray());
    }

    private void insert(Handle handle, Findings.Fit fit) {
        handle.execute(
                "INSERT INTO spectrum_fits VALUES (?, ?, ?, ?, ?, ?)",
                runId,
                stepCount,
                fit.name(),
                fit.circuit(),
                fit.chi2(),
                fit.rmsResidual());
        try (PreparedBatch batch =
                handle.prepareBatch("INSERT INTO spectrum_parameters VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")) {
            for (Findings.Parameter parameter : fit.parameters()) {
                batch.add(
                        runId,
                        stepCount,
                        fit.name(),
                        batch.size() + 1,
                        parameter.name(),
                        parameter.value(),
                        parameter.stderr(),
                        parameter.determined(),
                        parameter.unit());
            }
            batch.execute();
        }
    }

    private void noteLeads(Handle handle) {
        Long usedId = findings.leadCorrectionId();
        if (usedId != null) {
            set(handle, "lead_correction_id = ?", usedId);
            try (PreparedBatch batch = handle.prepareBatch("""
                    UPDATE spectrum_points SET lead_real_ohm = ?, lead_imag_ohm = ?
                    WHERE run_id = ? AND step_count = ? AND point = ?""")) {
                leads.forEach(lead -> batch.add(lead.realOhm(), lead.imagOhm(), runId, stepCount, batch.size() + 1));
                batch.execute();
            }
        }
        // The correction may have changed while this job was under way.
        if (!LeadCorrections.inForce(handle, runId).map(Shunt::id).equals(Optional.ofNullable(usedId))) {
            handle.execute(
                    LeadCorrections.AGAIN + "WHERE run_id = ? AND kind = 'step' AND step_count = ?", runId, stepCount);
        }
    }
}
