-- Which orchestrator does a chore for the whole farm.
CREATE TABLE leases (
    name text PRIMARY KEY,
    holder uuid NOT NULL,
    expires_at timestamptz NOT NULL
);

-- What people should hear of.
CREATE TABLE notices (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- Names the occasion, so that raising it again adds nothing.
    occasion text NOT NULL UNIQUE,
    kind text NOT NULL,
    message text NOT NULL,
    details jsonb NOT NULL,
    raised_at timestamptz NOT NULL DEFAULT now()
);
