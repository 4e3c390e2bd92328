-- A trip or a needed action is open until a person acknowledges it or its cause is gone.
ALTER TABLE notices ADD COLUMN closed_at timestamptz, ADD COLUMN closed_by text;
CREATE INDEX notices_open ON notices (id) WHERE closed_at IS NULL AND kind IN ('trip', 'action');

-- One of the many runs of a lot or a campaign, whose ordinary end is no news.
ALTER TABLE runs ADD COLUMN routine boolean NOT NULL DEFAULT false;

-- States of the rack that become a notice if they last.
CREATE TABLE concerns (
    subject text PRIMARY KEY,
    id bigint GENERATED ALWAYS AS IDENTITY,
    since timestamptz NOT NULL
);

CREATE TABLE webhooks (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    url text NOT NULL,
    kinds text[] NOT NULL,
    -- Signing needs it in the clear.
    secret text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE deliveries (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    webhook_id bigint NOT NULL REFERENCES webhooks ON DELETE CASCADE,
    notice_id bigint NOT NULL REFERENCES notices ON DELETE CASCADE,
    state text NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'delivered', 'failed')),
    attempts integer NOT NULL DEFAULT 0,
    -- Whoever makes an attempt moves this forward: its lease.
    due_at timestamptz NOT NULL DEFAULT now(),
    attempted_at timestamptz,
    failure text,
    UNIQUE (webhook_id, notice_id)
);
CREATE INDEX deliveries_pending ON deliveries (webhook_id, due_at) WHERE state = 'pending';

-- In the notice's own transaction, so that none is missed. The lock passes over a webhook that is being removed.
CREATE FUNCTION address_notice() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO deliveries (webhook_id, notice_id)
    SELECT id, NEW.id FROM webhooks WHERE NEW.kind = ANY (kinds) FOR KEY SHARE;
    RETURN NULL;
END $$;
CREATE TRIGGER address_notice AFTER INSERT ON notices FOR EACH ROW EXECUTE FUNCTION address_notice();

-- Runs end in many places, and ingest pays for this only in the transaction that ends one.
CREATE FUNCTION notice_run_end() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO notices (occasion, kind, message, details) VALUES (
        format('run/%s/%s', NEW.id, NEW.state),
        CASE
            WHEN NEW.state = 'tripped' THEN 'trip'
            WHEN NEW.state = 'failed' THEN 'action'
            WHEN NEW.routine THEN 'routine'
            ELSE 'finish'
        END,
        format('Run %s of cell %s on channel %s %s%s', NEW.id, NEW.cell_id, NEW.channel,
            replace(NEW.state, 'stopped', 'was stopped'), coalesce(': ' || nullif(NEW.reason, ''), '')),
        jsonb_build_object(
            'run', NEW.id, 'cell', NEW.cell_id, 'channel', NEW.channel, 'state', NEW.state, 'reason', NEW.reason))
    ON CONFLICT (occasion) DO NOTHING;
    RETURN NULL;
END $$;
CREATE TRIGGER notice_run_end AFTER UPDATE OF state ON runs FOR EACH ROW
    WHEN (OLD.state <> NEW.state AND OLD.state <> 'queued' AND NEW.state IN ('finished', 'stopped', 'tripped', 'failed'))
    EXECUTE FUNCTION notice_run_end();
