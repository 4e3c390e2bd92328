-- One row. Agents remember the id, so a journal is never delivered to another farm's runs.
CREATE TABLE farm (
    id uuid NOT NULL DEFAULT gen_random_uuid(),
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row)
);
INSERT INTO farm DEFAULT VALUES;

CREATE TABLE tokens (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL,
    role text NOT NULL,
    sha256 bytea NOT NULL UNIQUE,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE cell_types (
    name text PRIMARY KEY,
    definition jsonb NOT NULL
);

CREATE TABLE cells (
    id text PRIMARY KEY,
    cell_type text NOT NULL REFERENCES cell_types,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE channels (
    name text PRIMARY KEY,
    agent text NOT NULL,
    capabilities jsonb NOT NULL,
    cell_id text UNIQUE REFERENCES cells,
    -- What the rack file last said. Only a change to it moves a cell, so reconnecting does not undo "cell load".
    declared_cell_id text,
    epoch bigint NOT NULL DEFAULT 0
);

-- Rows never change: a run keeps the exact regime it ran.
CREATE TABLE regimes (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL,
    source jsonb NOT NULL,
    sha256 bytea NOT NULL UNIQUE
);

CREATE TABLE runs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    cell_id text NOT NULL REFERENCES cells,
    regime_id bigint NOT NULL REFERENCES regimes,
    -- The cell type as it stood at submission.
    cell_type jsonb NOT NULL,
    demands jsonb NOT NULL,
    state text NOT NULL DEFAULT 'queued',
    -- Why it waits, paused or ended.
    reason text NOT NULL DEFAULT '',
    channel text REFERENCES channels,
    epoch bigint,
    -- The cell's last measured capacity when the run was assigned.
    measured_capacity_ah double precision,
    -- Someone stopped it before it was known to have started: its channel is sent a stop, and never a start.
    stop_requested boolean NOT NULL DEFAULT false,
    submitted_at timestamptz NOT NULL DEFAULT now(),
    -- The wall time of test time zero.
    started_at timestamptz,
    ended_at timestamptz,
    calibration jsonb,
    -- Every record up to this sequence is stored. The columns below follow from those records.
    stored_sequence bigint NOT NULL DEFAULT 0,
    samples bigint NOT NULL DEFAULT 0,
    gaps integer NOT NULL DEFAULT 0,
    test_time_us bigint NOT NULL DEFAULT 0,
    charge_ah double precision NOT NULL DEFAULT 0,
    discharge_ah double precision NOT NULL DEFAULT 0,
    charge_wh double precision NOT NULL DEFAULT 0,
    discharge_wh double precision NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX one_run_a_channel ON runs (channel) WHERE state IN ('assigned', 'running', 'paused');
CREATE UNIQUE INDEX one_run_a_cell ON runs (cell_id) WHERE state IN ('assigned', 'running', 'paused');
CREATE INDEX runs_of_cell ON runs (cell_id, id);
CREATE INDEX runs_waiting ON runs (id) WHERE state = 'queued';

CREATE TABLE chunks (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    sequence bigint NOT NULL,
    first_time_us bigint NOT NULL,
    last_time_us bigint NOT NULL,
    step_count integer NOT NULL,
    samples integer NOT NULL,
    min_voltage_v real NOT NULL,
    max_voltage_v real NOT NULL,
    mean_voltage_v real NOT NULL,
    min_current_a real NOT NULL,
    max_current_a real NOT NULL,
    mean_current_a real NOT NULL,
    -- Of the hottest sensor on the cell.
    min_temperature_c real,
    max_temperature_c real,
    mean_temperature_c real,
    payload bytea NOT NULL,
    PRIMARY KEY (run_id, sequence)
);
-- The payload is already compressed.
ALTER TABLE chunks ALTER COLUMN payload SET STORAGE EXTERNAL;
CREATE INDEX chunks_by_time ON chunks (run_id, last_time_us);

CREATE TABLE run_events (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    sequence bigint NOT NULL,
    time_us bigint NOT NULL,
    type text NOT NULL,
    event jsonb NOT NULL,
    PRIMARY KEY (run_id, sequence)
);

-- From the step events. The end columns are null while the step runs; charge and energy are the step's own.
CREATE TABLE steps (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    cycle integer NOT NULL,
    step_type text NOT NULL,
    line integer NOT NULL,
    text text NOT NULL,
    block text NOT NULL,
    start_time_us bigint NOT NULL,
    first_sequence bigint NOT NULL,
    totals_at_start jsonb NOT NULL,
    end_time_us bigint,
    last_sequence bigint,
    ended_by text,
    end_voltage_v double precision,
    end_current_a double precision,
    charge_ah double precision,
    discharge_ah double precision,
    charge_wh double precision,
    discharge_wh double precision,
    PRIMARY KEY (run_id, step_count)
);

-- Added in the transaction that stores the end of a step ('step') or of a run ('run', step_count 0).
CREATE TABLE jobs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    kind text NOT NULL,
    step_count integer NOT NULL,
    state text NOT NULL DEFAULT 'waiting' CHECK (state IN ('waiting', 'done', 'parked')),
    attempts integer NOT NULL DEFAULT 0,
    -- A worker that takes a job moves this forward: its lease.
    available_at timestamptz NOT NULL DEFAULT now(),
    failure text,
    UNIQUE (run_id, kind, step_count)
);
CREATE INDEX jobs_waiting ON jobs (id) WHERE state = 'waiting';
