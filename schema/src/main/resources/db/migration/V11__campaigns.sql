-- Times in these tables are by the lab's calendar, which a simulation runs faster than the database's.
CREATE TABLE campaigns (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL,
    state text NOT NULL DEFAULT 'running' CHECK (state IN ('running', 'paused', 'finished', 'cancelled')),
    -- The file as written; as read, with its regimes; and the plan that it started with.
    source jsonb NOT NULL,
    definition jsonb NOT NULL,
    plan jsonb NOT NULL,
    -- The tasks in its latest notice, and the count of such notices.
    told jsonb NOT NULL DEFAULT '[]',
    times_told integer NOT NULL DEFAULT 0,
    started_at timestamptz NOT NULL,
    ended_at timestamptz
);

CREATE TABLE campaign_cells (
    campaign_id bigint NOT NULL REFERENCES campaigns,
    cell_id text NOT NULL REFERENCES cells,
    position integer NOT NULL,
    condition integer NOT NULL,
    -- Where it is tested, and where it is stressed. No chamber is the room.
    channel text NOT NULL REFERENCES channels,
    chamber text,
    keeps_channel boolean NOT NULL,
    -- Round n is a preparation (for storage only), a stress and a reference test. Round 0 is a reference test alone.
    round integer NOT NULL DEFAULT 0,
    stage text NOT NULL DEFAULT 'reference'
        CHECK (stage IN ('reference', 'preparation', 'stress', 'retired', 'withdrawn', 'cancelled')),
    -- In its place of storage.
    shelved boolean NOT NULL DEFAULT false,
    -- It has ended, and nothing remains to stop or unload.
    cleared boolean NOT NULL DEFAULT false,
    -- It waits for a person to retry or withdraw it.
    held boolean NOT NULL DEFAULT false,
    times_held integer NOT NULL DEFAULT 0,
    -- Why it is held, or has ended.
    reason text NOT NULL DEFAULT '',
    PRIMARY KEY (campaign_id, cell_id)
);
CREATE UNIQUE INDEX one_campaign_a_cell ON campaign_cells (cell_id) WHERE NOT cleared;

-- A run of a campaign, or a stay in storage, which has no run. What it did to the cell is filled in when it ends.
CREATE TABLE campaign_spells (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    campaign_id bigint NOT NULL,
    cell_id text NOT NULL,
    round integer NOT NULL,
    stage text NOT NULL,
    run_id bigint UNIQUE REFERENCES runs,
    chamber text,
    -- The campaign paused its run, and so may resume it.
    paused boolean NOT NULL DEFAULT false,
    began_at timestamptz NOT NULL,
    ended_at timestamptz,
    -- A reference test that counts.
    accepted boolean NOT NULL DEFAULT false,
    cycles integer NOT NULL DEFAULT 0,
    duration_s double precision NOT NULL DEFAULT 0,
    discharge_ah double precision NOT NULL DEFAULT 0,
    temperature_c double precision,
    FOREIGN KEY (campaign_id, cell_id) REFERENCES campaign_cells
);
-- So no run is submitted twice, whichever orchestrators try.
CREATE UNIQUE INDEX one_spell_a_cell ON campaign_spells (campaign_id, cell_id) WHERE ended_at IS NULL;
CREATE INDEX spells_of_cell ON campaign_spells (campaign_id, cell_id, round);

-- A row a reference test. It reads the indicators as they stand, so it follows a recomputation.
CREATE VIEW campaign_tests AS
SELECT *, 100 * capacity_ah / first_value(capacity_ah) OVER life AS soh_pct,
    CASE WHEN resistance = first_value(resistance) OVER life
        THEN 100 * resistance_ohm / first_value(resistance_ohm) OVER life END AS resistance_pct
FROM (
    SELECT s.campaign_id, s.cell_id, m.condition, s.round, s.ended_at AS tested_at, age.*,
        capacity.value AS capacity_ah, capacity.sigma AS capacity_sigma_ah, capacity.step_count AS capacity_step,
        ohm.name AS resistance, ohm.value AS resistance_ohm, ohm.sigma AS resistance_sigma_ohm,
        ohm.step_count AS resistance_step, u.start_temperature_c AS temperature_c, s.run_id, r.channel
    FROM campaign_spells s JOIN campaign_cells m USING (campaign_id, cell_id) JOIN runs r ON r.id = s.run_id
        JOIN (SELECT id, definition #>> '{reference,resistance}' AS wanted FROM campaigns OFFSET 0) c ON c.id = s.campaign_id
        CROSS JOIN LATERAL (
            SELECT CAST(coalesce(sum(cycles), 0) AS integer) AS cycles, coalesce(sum(duration_s), 0) / 86400 AS days,
                coalesce(sum(discharge_ah), 0) AS throughput_ah,
                sum(temperature_c * duration_s) / nullif(sum(duration_s) FILTER (WHERE temperature_c IS NOT NULL), 0)
                    AS stress_temperature_c
            FROM campaign_spells e
            WHERE (e.campaign_id, e.cell_id) = (s.campaign_id, s.cell_id) AND e.stage = 'stress' AND e.round <= s.round) age
        CROSS JOIN LATERAL (
            SELECT * FROM indicators WHERE run_id = s.run_id AND name = 'capacity_ah' AND value > 0
            ORDER BY step_count DESC LIMIT 1) capacity
        LEFT JOIN step_summaries u ON (u.run_id, u.step_count) = (s.run_id, capacity.step_count)
        LEFT JOIN LATERAL (
            SELECT name, value, sigma, step_count FROM (
                SELECT name, value, sigma, step_count, 0 AS distance FROM indicators WHERE run_id = s.run_id
                UNION ALL
                SELECT 'resistance_1khz_ohm', real_ohm, sigma_ohm, step_count, abs(frequency_hz - 1000)
                FROM spectrum_points WHERE run_id = s.run_id AND frequency_hz BETWEEN 900 AND 1100) found,
                array_position(CASE WHEN c.wanted IS NULL
                    THEN ARRAY['resistance_10s_ohm', 'dc_resistance_ohm', 'resistance_end_ohm', 'resistance_1khz_ohm']
                    ELSE ARRAY[c.wanted] END, name) AS preference
            WHERE preference IS NOT NULL AND value > 0 ORDER BY preference, step_count DESC, distance LIMIT 1) ohm ON true
    WHERE s.accepted) tests
WINDOW life AS (PARTITION BY campaign_id, cell_id ORDER BY round);
