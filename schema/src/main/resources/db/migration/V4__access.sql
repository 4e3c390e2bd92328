ALTER TABLE tokens
    -- The only channels that an agent's token may speak for. Empty: any that are no other agent's.
    ADD COLUMN channels text[] NOT NULL DEFAULT '{}',
    ADD COLUMN revoked_at timestamptz;

CREATE TABLE audit (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- Chosen by the writer, so that writing a call again completes its row and never adds another.
    call_id uuid NOT NULL UNIQUE,
    called_at timestamptz NOT NULL,
    token_id bigint NOT NULL REFERENCES tokens,
    address text NOT NULL,
    action text NOT NULL,
    details jsonb NOT NULL,
    -- The answer's HTTP status. Null when the caller left, or the orchestrator died, before it.
    status integer
);
