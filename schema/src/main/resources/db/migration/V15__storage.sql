-- An archived chunk keeps its summary, for plots; its samples are in the run's file.
ALTER TABLE chunks ALTER COLUMN payload DROP NOT NULL;

CREATE TABLE archived_runs (
    run_id bigint PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    folder text NOT NULL,
    file_name text NOT NULL,
    file_bytes bigint NOT NULL,
    file_sha256 bytea NOT NULL,
    archived_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE backups (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- The moment of its snapshot.
    taken_at timestamptz NOT NULL,
    file text NOT NULL,
    file_bytes bigint NOT NULL
);

CREATE TABLE restores (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    restored_at timestamptz NOT NULL DEFAULT now(),
    backup_taken_at timestamptz NOT NULL,
    -- Agents may know runs below this id, and epochs up to this one, that the backup does not.
    first_run_id bigint NOT NULL,
    first_epoch bigint NOT NULL
);

CREATE FUNCTION first_epoch() RETURNS bigint LANGUAGE sql STABLE AS $$
    SELECT coalesce(max(first_epoch), 0) FROM restores
$$;
ALTER TABLE channels ALTER COLUMN epoch SET DEFAULT first_epoch();

-- A run whose agent may be further on than the restored database.
CREATE TABLE awaited_runs (
    run_id bigint NOT NULL,
    channel text NOT NULL,
    -- What the backup held of it. Null if the backup does not have it on this channel.
    stored_sequence bigint,
    -- The lowest record that the agent has offered.
    offered_sequence bigint,
    -- The last record taken. Null until the lowest is offered again, which shows that the agent has none before it.
    taken_sequence bigint,
    PRIMARY KEY (run_id, channel)
);

-- Records that came after a restore and have no place in a run, as they were sent.
CREATE TABLE stray_records (
    run_id bigint NOT NULL,
    channel text NOT NULL,
    sequence bigint NOT NULL,
    kind text NOT NULL,
    payload bytea NOT NULL,
    PRIMARY KEY (run_id, channel, sequence)
);

-- Sequences that a run lacks because of a restore.
CREATE TABLE lost_records (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    first_sequence bigint NOT NULL,
    last_sequence bigint NOT NULL,
    PRIMARY KEY (run_id, first_sequence)
);

-- The latest reading of each hour. The disk's figures are null where it cannot be seen and no capacity is set.
CREATE TABLE storage_readings (
    hour timestamptz PRIMARY KEY,
    measured_at timestamptz NOT NULL,
    database_bytes bigint NOT NULL,
    free_bytes bigint,
    total_bytes bigint
);

-- The room that the database may take, as a person stated it.
ALTER TABLE farm ADD COLUMN capacity_bytes bigint;
