-- Orchestrators. Each renews its row, by the database's clock, and finds the others here.
CREATE TABLE nodes (
    id uuid PRIMARY KEY,
    cluster_address text NOT NULL,
    seen_at timestamptz NOT NULL DEFAULT now()
);
CREATE VIEW live_nodes AS SELECT * FROM nodes WHERE seen_at > now() - interval '5 seconds';

CREATE SEQUENCE seat_epochs;
ALTER TABLE channels
    -- Rises each time an agent is admitted. What a node heard under an earlier one changes no run.
    ADD COLUMN seat_epoch bigint NOT NULL DEFAULT 0,
    -- The node that its agent is connected to.
    ADD COLUMN node_id uuid,
    -- The agent's data folder, its process, and that process's count of connections.
    ADD COLUMN folder_id uuid,
    ADD COLUMN process_id uuid,
    ADD COLUMN attempt bigint NOT NULL DEFAULT 0,
    -- Why it takes no new run; null while it is in service.
    ADD COLUMN drained_for text;

ALTER TABLE runs
    ADD COLUMN priority integer NOT NULL DEFAULT 0,
    -- The only kind of instrument that may run it; null for any.
    ADD COLUMN driver text;

-- A person's command on its way to the node that holds the channel.
CREATE TABLE commands (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    channel text NOT NULL,
    kind text NOT NULL,
    run_id bigint NOT NULL,
    expires_at timestamptz NOT NULL,
    taken boolean NOT NULL DEFAULT false,
    accepted boolean,
    reason text
);

CREATE INDEX jobs_parked ON jobs (id) WHERE state = 'parked';
