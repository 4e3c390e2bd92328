CREATE TABLE chambers (
    name text PRIMARY KEY,
    setup jsonb NOT NULL,
    set_point_c double precision,
    -- New with each set point and each cleared fault. Cells soak once in every turn.
    turn bigserial NOT NULL,
    -- When the air reached this turn's set point.
    arrived_at timestamptz,
    temperature_c double precision,
    read_at timestamptz,
    -- Stays until a person clears it.
    fault text,
    -- What is remembered between two readings to tell a fault.
    watch jsonb NOT NULL DEFAULT '{}'
);

CREATE TABLE chamber_channels (
    channel text PRIMARY KEY REFERENCES channels ON DELETE CASCADE,
    chamber text NOT NULL REFERENCES chambers ON DELETE CASCADE
);

-- Set points that people have asked for. Each follows the runs that were submitted before it.
CREATE TABLE chamber_requests (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    chamber text NOT NULL REFERENCES chambers ON DELETE CASCADE,
    temperature_c double precision NOT NULL,
    after_run_id bigint NOT NULL
);

-- A cell in a chamber, on one of its channels or stored there.
CREATE TABLE chamber_stays (
    cell_id text PRIMARY KEY REFERENCES cells ON DELETE CASCADE,
    chamber text NOT NULL REFERENCES chambers ON DELETE CASCADE,
    -- Its claim: the chamber goes to this temperature in its turn, and stays until the claim is given up.
    wanted_c double precision,
    claim_number bigint,
    -- Its soak. The sensor has been near steady_c since steady_since.
    soak_turn bigint,
    soak_since timestamptz,
    steady_c double precision,
    steady_since timestamptz,
    settled boolean NOT NULL DEFAULT false
);
CREATE SEQUENCE chamber_claim_numbers;

-- Runs that a chamber pauses, and resumes once their cells have settled.
CREATE TABLE chamber_pauses (
    run_id bigint PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    chamber text NOT NULL REFERENCES chambers ON DELETE CASCADE,
    seen_paused boolean NOT NULL DEFAULT false
);

-- They outlive their chamber, as the runs do.
CREATE TABLE chamber_readings (
    chamber text NOT NULL,
    read_at timestamptz NOT NULL,
    temperature_c double precision NOT NULL,
    set_point_c double precision,
    -- The person who read a manual chamber.
    read_by text,
    PRIMARY KEY (chamber, read_at)
);

-- A cell enters and leaves a chamber with its channel. One that was stored there keeps its claim, and soaks again.
CREATE FUNCTION follow_cell_into_chamber() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    entered text := (SELECT chamber FROM chamber_channels WHERE channel = NEW.name);
BEGIN
    DELETE FROM chamber_stays
    WHERE cell_id = OLD.cell_id OR (cell_id = NEW.cell_id AND chamber IS DISTINCT FROM entered);
    IF entered IS NOT NULL AND NEW.cell_id IS NOT NULL THEN
        INSERT INTO chamber_stays (cell_id, chamber) VALUES (NEW.cell_id, entered)
        ON CONFLICT (cell_id) DO UPDATE SET soak_turn = NULL;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER follow_cell_into_chamber AFTER UPDATE OF cell_id ON channels
    FOR EACH ROW WHEN (OLD.cell_id IS DISTINCT FROM NEW.cell_id) EXECUTE FUNCTION follow_cell_into_chamber();

-- Where each cell in a chamber stands. Only a ready one starts a run.
CREATE VIEW chamber_cells AS
SELECT s.cell_id, s.chamber, channels.name AS channel, s.wanted_c, state,
    CAST(t.definition #>> '{limits,min_temperature_c}' AS double precision) AS min_temperature_c,
    CAST(t.definition #>> '{limits,max_temperature_c}' AS double precision) AS max_temperature_c,
    CASE state
        WHEN 'fault' THEN format('chamber %s has a fault: %s', c.name, c.fault)
        WHEN 'waiting' THEN format('chamber %s goes to %s °C once its other cells are done', c.name, s.wanted_c)
        WHEN 'confirming' THEN format('someone must set chamber %s to %s °C and confirm it', c.name, c.set_point_c)
        WHEN 'changing' THEN format('chamber %s %s', c.name,
            coalesce('is on its way to ' || c.set_point_c || ' °C', 'has not been read yet'))
        WHEN 'soaking' THEN format('the cell has yet to settle at %s °C in chamber %s', c.set_point_c, c.name)
        ELSE ''
    END AS reason
FROM chamber_stays s
    JOIN chambers c ON c.name = s.chamber
    JOIN cells ON cells.id = s.cell_id
    JOIN cell_types t ON t.name = cells.cell_type
    LEFT JOIN channels ON channels.cell_id = s.cell_id,
    LATERAL (SELECT CASE
        WHEN c.fault IS NOT NULL THEN 'fault'
        WHEN s.wanted_c IS NOT NULL AND (s.wanted_c IS DISTINCT FROM c.set_point_c
            OR EXISTS (SELECT FROM chamber_requests WHERE chamber = c.name)) THEN 'waiting'
        WHEN c.setup ->> 'kind' = 'manual' AND c.set_point_c IS NULL THEN 'ready'
        WHEN c.setup ->> 'kind' = 'manual' AND c.arrived_at IS NULL THEN 'confirming'
        WHEN c.arrived_at IS NULL THEN 'changing'
        WHEN s.settled AND s.soak_turn = c.turn THEN 'ready'
        ELSE 'soaking'
    END AS state) standing;

-- Queued runs that a chamber keeps from starting.
CREATE VIEW chamber_holds AS
SELECT r.id AS run_id,
    CASE WHEN c.state <> 'fault' AND q.temperature_c IS NOT NULL
        THEN format('chamber %s goes to %s °C first', c.chamber, q.temperature_c)
        ELSE c.reason
    END AS reason
FROM runs r
    JOIN chamber_cells c ON c.cell_id = r.cell_id
    LEFT JOIN LATERAL (SELECT temperature_c FROM chamber_requests
        WHERE chamber = c.chamber AND after_run_id < r.id ORDER BY id DESC LIMIT 1) q ON true
WHERE r.state = 'queued' AND (c.state <> 'ready' OR q.temperature_c IS NOT NULL);
