-- A known shunt's spectrum on a channel. Rows never change: the newest whose from_run_id has been reached is in force.
CREATE TABLE lead_corrections (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    channel text NOT NULL REFERENCES channels,
    from_run_id bigint NOT NULL,
    shunt_ohm double precision NOT NULL,
    -- As measured: frequency_hz, real_ohm, imag_ohm and sigma_ohm. With none, the row ends the correction.
    points jsonb NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX lead_corrections_of_channel ON lead_corrections (channel, id);

ALTER TABLE spectra
    -- sine, multisine or prbs
    ADD COLUMN excitation text NOT NULL DEFAULT 'sine',
    -- Null with too few frequencies to judge. The residual is a share of |Z|.
    ADD COLUMN kramers_kronig_valid boolean,
    ADD COLUMN kramers_kronig_max_residual double precision,
    -- Voltage on lines without current, against that on the tones. Null when no line was empty.
    ADD COLUMN distortion_even_pct double precision,
    ADD COLUMN distortion_odd_pct double precision,
    ADD COLUMN distortion_noise_pct double precision,
    ADD COLUMN lead_correction_id bigint REFERENCES lead_corrections;

-- What has been taken off a point for the leads.
ALTER TABLE spectrum_points
    ADD COLUMN lead_real_ohm double precision NOT NULL DEFAULT 0,
    ADD COLUMN lead_imag_ohm double precision NOT NULL DEFAULT 0;

-- The peaks of the distribution of relaxation times.
CREATE TABLE spectrum_peaks (
    run_id bigint NOT NULL,
    step_count integer NOT NULL,
    tau_s double precision NOT NULL,
    resistance_ohm double precision NOT NULL,
    -- False when 1/(2 pi tau) was not measured, so that both figures are extrapolated.
    in_band boolean NOT NULL,
    PRIMARY KEY (run_id, step_count, tau_s),
    FOREIGN KEY (run_id, step_count) REFERENCES spectra ON DELETE CASCADE
);

CREATE TABLE spectrum_fits (
    run_id bigint NOT NULL,
    step_count integer NOT NULL,
    -- 'chosen' for the circuit that suits this spectrum best, or the name of a circuit.
    name text NOT NULL,
    circuit text NOT NULL,
    chi2 double precision NOT NULL,
    rms_residual double precision NOT NULL,
    PRIMARY KEY (run_id, step_count, name),
    FOREIGN KEY (run_id, step_count) REFERENCES spectra ON DELETE CASCADE
);

CREATE TABLE spectrum_parameters (
    run_id bigint NOT NULL,
    step_count integer NOT NULL,
    fit text NOT NULL,
    -- Its place in the circuit, from 1.
    position integer NOT NULL,
    name text NOT NULL,
    value double precision NOT NULL,
    stderr double precision NOT NULL,
    determined boolean NOT NULL,
    unit text NOT NULL,
    PRIMARY KEY (run_id, step_count, fit, position),
    FOREIGN KEY (run_id, step_count, fit) REFERENCES spectrum_fits ON DELETE CASCADE
);
