-- What a run says about its cell. A quantity that the run does not determine has no row.
CREATE TABLE indicators (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    -- capacity_ah, energy_wh, coulombic_efficiency, energy_efficiency, soh_pct, soc_pct
    name text NOT NULL,
    -- The step at whose end it holds.
    step_count integer NOT NULL,
    value double precision NOT NULL,
    -- One standard deviation, in the value's unit.
    sigma double precision NOT NULL,
    method text NOT NULL,
    method_version integer NOT NULL,
    -- Its inputs: the run's records in this range.
    first_sequence bigint NOT NULL,
    last_sequence bigint NOT NULL,
    PRIMARY KEY (run_id, name, step_count)
);

CREATE TABLE spectra (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    voltage_v double precision NOT NULL,
    temperature_c double precision,
    soc_pct double precision,
    warnings text[] NOT NULL,
    method text NOT NULL,
    method_version integer NOT NULL,
    first_sequence bigint NOT NULL,
    last_sequence bigint NOT NULL,
    PRIMARY KEY (run_id, step_count)
);

CREATE TABLE spectrum_points (
    run_id bigint NOT NULL,
    step_count integer NOT NULL,
    point integer NOT NULL,
    frequency_hz double precision NOT NULL,
    real_ohm double precision NOT NULL,
    imag_ohm double precision NOT NULL,
    sigma_ohm double precision NOT NULL,
    undersampled boolean NOT NULL,
    PRIMARY KEY (run_id, step_count, point),
    FOREIGN KEY (run_id, step_count) REFERENCES spectra ON DELETE CASCADE
);

CREATE INDEX indicators_of_step ON indicators (run_id, step_count);
