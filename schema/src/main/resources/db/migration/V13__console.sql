-- The lab's library. Saving again points the name at another row of regimes, whose id is the revision.
CREATE TABLE saved_regimes (
    name text PRIMARY KEY,
    regime_id bigint NOT NULL REFERENCES regimes,
    -- What the text says of itself, so that listing the library reads no regime.
    summary jsonb NOT NULL,
    saved_by text NOT NULL,
    saved_at timestamptz NOT NULL DEFAULT now()
);

-- Written with the runs that a request queued, so that the same request queues no more.
CREATE TABLE submissions (
    token_id bigint NOT NULL REFERENCES tokens,
    idempotency_key text NOT NULL,
    request_sha256 bytea NOT NULL,
    receipt jsonb NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (token_id, idempotency_key)
);
CREATE INDEX submissions_by_age ON submissions (created_at);

-- From the dry run at submission.
ALTER TABLE runs ADD COLUMN expected_duration_s double precision;
CREATE INDEX runs_finished_of_regime ON runs (regime_id, id) WHERE state = 'finished';
CREATE INDEX steps_by_time ON steps (run_id, start_time_us);
CREATE INDEX run_events_marked ON run_events (run_id, time_us) WHERE type IN ('gap', 'state_changed');

-- A spectrum as an analyser's file gave it. It stands for a step's samples: a worker derives the rest from it.
CREATE TABLE imported_spectra (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    step_count integer NOT NULL,
    spectrum jsonb NOT NULL,
    PRIMARY KEY (run_id, step_count)
);
ALTER TABLE spectra ALTER COLUMN voltage_v DROP NOT NULL;
