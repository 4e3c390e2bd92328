-- A run that was read from another cycler's file.
CREATE TABLE imports (
    run_id bigint PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    file_name text NOT NULL,
    format text NOT NULL,
    file_sha256 bytea NOT NULL,
    -- Of the times, voltages and currents as read, so that the same test is known in any dress.
    points_sha256 bytea NOT NULL,
    warnings text[] NOT NULL
);

CREATE TABLE step_summaries (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    mean_voltage_v double precision,
    start_temperature_c double precision,
    mean_temperature_c double precision,
    max_temperature_c double precision,
    PRIMARY KEY (run_id, step_count)
);

-- 'dq_dv' is Ah/V over volts, and 'dv_dq' is V/Ah over the step's Ah. Both are magnitudes.
CREATE TABLE step_curves (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    curve text NOT NULL,
    first_x double precision NOT NULL,
    spacing_x double precision NOT NULL,
    -- The width of the smoothing, and so about how well a peak is placed.
    resolution_x double precision NOT NULL,
    y real[] NOT NULL,
    peaks_x real[] NOT NULL,
    peaks_y real[] NOT NULL,
    method_version integer NOT NULL,
    PRIMARY KEY (run_id, step_count, curve)
);

-- What is followed over a cell's life, with the conditions that make two values comparable.
CREATE TABLE measurements (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    name text NOT NULL,
    cell_id text NOT NULL REFERENCES cells,
    cycle integer NOT NULL,
    measured_at timestamptz NOT NULL,
    value double precision NOT NULL,
    sigma double precision NOT NULL,
    unit text NOT NULL,
    method text NOT NULL,
    soc_pct double precision,
    temperature_c double precision,
    current_a double precision,
    PRIMARY KEY (run_id, step_count, name)
);
CREATE INDEX measurements_of_cell ON measurements (cell_id, name, measured_at);

CREATE FUNCTION is_like(a measurements, b measurements) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT coalesce(abs(a.soc_pct - b.soc_pct) <= 5, true)
        AND coalesce(abs(a.temperature_c - b.temperature_c) <= 3, true)
        AND coalesce(abs(a.current_a - b.current_a) <= 0.1 * abs(a.current_a), true)
$$;

CREATE TABLE forecasts (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    cell_id text NOT NULL REFERENCES cells,
    measured_at timestamptz NOT NULL,
    -- The measurement that was followed.
    basis text NOT NULL,
    end_of_life_ah double precision NOT NULL,
    last_cycle bigint NOT NULL,
    end_of_life_cycle bigint,
    low bigint,
    high bigint,
    reached boolean NOT NULL,
    knee_cycle bigint,
    note text NOT NULL,
    method text NOT NULL,
    method_version integer NOT NULL,
    PRIMARY KEY (run_id, step_count)
);
CREATE INDEX forecasts_of_cell ON forecasts (cell_id, measured_at);

CREATE TABLE trend_warnings (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    cell_id text NOT NULL REFERENCES cells,
    measured_at timestamptz NOT NULL,
    warning text NOT NULL,
    PRIMARY KEY (run_id, step_count)
);

-- Rows never change: a type's newest for a target is in force. The target of a cell model is 'cell'.
CREATE TABLE models (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    cell_type text NOT NULL,
    target text NOT NULL,
    model text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE predictions (
    run_id bigint NOT NULL,
    step_count integer NOT NULL,
    target text NOT NULL,
    model_id bigint NOT NULL REFERENCES models,
    value double precision NOT NULL,
    -- A 90 % interval.
    low double precision NOT NULL,
    high double precision NOT NULL,
    out_of_range boolean NOT NULL,
    reason text NOT NULL,
    PRIMARY KEY (run_id, step_count, target),
    FOREIGN KEY (run_id, step_count) REFERENCES spectra ON DELETE CASCADE
);

-- Where the SoC filter stands in a run. The columns that may be null are so until its first sample.
CREATE TABLE soc_filters (
    run_id bigint PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    sequence bigint NOT NULL DEFAULT 0,
    finished boolean NOT NULL DEFAULT false,
    updated_at timestamptz NOT NULL DEFAULT now(),
    model text,
    state text,
    capacity_ah double precision,
    net_ah double precision,
    soc double precision,
    sigma double precision,
    resistance_factor double precision,
    resistance_sigma double precision
);
CREATE INDEX soc_filters_open ON soc_filters (updated_at) WHERE NOT finished;

CREATE TABLE soc_track (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    time_us bigint NOT NULL,
    soc_pct real NOT NULL,
    sigma_pct real NOT NULL,
    PRIMARY KEY (run_id, time_us)
);

-- Added to a run's cycle, the offset gives the cell's. A run that took out under a tenth of the capacity adds none.
CREATE VIEW cycle_offsets AS
SELECT id AS run_id, cell_id, sum(cycles) OVER (PARTITION BY cell_id ORDER BY started_at, id) - last_cycle AS cycle_offset
FROM (SELECT r.id, r.cell_id, r.started_at, span.last_cycle,
        CASE WHEN r.discharge_ah > 0.1 * CAST(r.cell_type ->> 'capacity_ah' AS float8)
            THEN span.last_cycle - span.first_cycle + 1 ELSE 0 END AS cycles
    FROM runs r, LATERAL (SELECT min(cycle) AS first_cycle, max(cycle) AS last_cycle FROM steps WHERE run_id = r.id) span
    WHERE r.started_at IS NOT NULL) spans;

-- The views below are for notebooks and dashboards. docs/database.md describes them.
CREATE VIEW run_steps AS
SELECT s.step_count, r.cell_id, s.run_id, s.cycle, s.block, s.step_type, s.text,
    r.started_at + s.start_time_us * interval '1 microsecond' AS started_at,
    CAST((s.end_time_us - s.start_time_us) / 1e6 AS float8) AS duration_s, s.ended_by, s.end_voltage_v, s.end_current_a,
    s.charge_ah, s.discharge_ah, s.charge_wh, s.discharge_wh,
    m.mean_voltage_v, m.mean_temperature_c, m.max_temperature_c
FROM steps s JOIN runs r ON r.id = s.run_id LEFT JOIN step_summaries m USING (run_id, step_count);

CREATE VIEW cell_cycles AS
SELECT CAST(o.cycle_offset + c.cycle AS bigint) AS cell_cycle, o.cell_id, c.run_id, c.cycle,
    r.started_at + c.start_time_us * interval '1 microsecond' AS started_at,
    CAST((c.end_time_us - c.start_time_us) / 1e6 AS float8) AS duration_s, c.complete,
    c.charge_ah, c.discharge_ah, c.charge_wh, c.discharge_wh, c.coulombic_efficiency, c.energy_efficiency,
    c.cc_charge_ah / nullif(c.charge_ah, 0) AS cc_share, c.cv_charge_ah / nullif(c.charge_ah, 0) AS cv_share,
    c.mean_charge_voltage_v, c.mean_discharge_voltage_v, c.min_voltage_v, c.max_voltage_v,
    c.mean_temperature_c, c.max_temperature_c
FROM cycles c JOIN cycle_offsets o USING (run_id) JOIN runs r ON r.id = c.run_id;

-- By resistance, health is 100 % at first and 0 % once it has doubled.
CREATE VIEW cell_health AS
SELECT o.cell_id, m.name, m.measured_at, CAST(o.cycle_offset + m.cycle AS bigint) AS cell_cycle, m.value, m.sigma, m.unit,
    first.value AS first_value,
    100 * CASE WHEN m.unit = 'ohm' THEN 2 - m.value / first.value ELSE m.value / first.value END AS soh_pct,
    CASE WHEN m.measured_at = first.measured_at THEN 0
        ELSE 100 * m.value / first.value * sqrt((m.sigma / m.value) ^ 2 + (first.sigma / first.value) ^ 2) END AS soh_sigma_pct,
    m.soc_pct, m.temperature_c, m.current_a, m.method, m.run_id, m.step_count
FROM measurements m JOIN cycle_offsets o USING (run_id, cell_id),
    LATERAL (SELECT * FROM measurements f WHERE f.cell_id = m.cell_id AND f.name = m.name AND is_like(m, f)
        ORDER BY f.measured_at LIMIT 1) first;

CREATE VIEW cell_life AS
SELECT DISTINCT ON (cell_id) cell_id, measured_at, basis, end_of_life_ah, last_cycle, end_of_life_cycle, low, high,
    reached, knee_cycle, note, method
FROM forecasts ORDER BY cell_id, measured_at DESC, last_cycle DESC;

-- The SoH is that of the cell's nearest capacity within a week, against the rated one.
CREATE VIEW cell_spectra AS
SELECT s.run_id || '-' || s.step_count AS spectrum, r.cell_id AS cell, r.cell_type ->> 'name' AS cell_type, at.measured_at,
    (SELECT 100 * m.value / CAST(r.cell_type ->> 'capacity_ah' AS float8) FROM measurements m
        WHERE m.cell_id = r.cell_id AND m.name = 'capacity_ah'
            AND m.measured_at BETWEEN at.measured_at - interval '7 days' AND at.measured_at + interval '7 days'
        ORDER BY abs(extract(epoch FROM m.measured_at - at.measured_at)) LIMIT 1) AS soh_pct,
    s.soc_pct, s.temperature_c, s.kramers_kronig_valid, p.frequency_hz, p.real_ohm, p.imag_ohm, p.sigma_ohm
FROM spectra s JOIN runs r ON r.id = s.run_id JOIN steps t USING (run_id, step_count)
    JOIN spectrum_points p USING (run_id, step_count),
    LATERAL (SELECT r.started_at + t.end_time_us * interval '1 microsecond' AS measured_at) at;
