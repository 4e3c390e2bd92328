-- The summaries of the chunks among 16, 256, 4,096 or 65,536 records, so that a plot's cost does not grow with its run.
CREATE TABLE chunk_groups (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    records integer NOT NULL,
    -- A multiple of records.
    last_sequence bigint NOT NULL,
    first_time_us bigint NOT NULL,
    last_time_us bigint NOT NULL,
    samples bigint NOT NULL,
    mean_time_us double precision NOT NULL,
    min_voltage_v real NOT NULL,
    max_voltage_v real NOT NULL,
    mean_voltage_v real NOT NULL,
    min_current_a real NOT NULL,
    max_current_a real NOT NULL,
    mean_current_a real NOT NULL,
    min_temperature_c real,
    max_temperature_c real,
    mean_temperature_c real,
    PRIMARY KEY (run_id, records, last_sequence)
);

-- A chunk as a group of one, and the groups.
CREATE VIEW chunk_summaries AS
SELECT run_id, 1 AS records, sequence AS last_sequence, first_time_us, last_time_us, CAST(samples AS bigint) AS samples,
    CAST(first_time_us + last_time_us AS float8) / 2 AS mean_time_us, min_voltage_v, max_voltage_v, mean_voltage_v,
    min_current_a, max_current_a, mean_current_a, min_temperature_c, max_temperature_c, mean_temperature_c
FROM chunks
UNION ALL SELECT * FROM chunk_groups;

-- Adds the groups that are complete, now that a run is stored up to a sequence. The plan is fixed on first use, when
-- the tables may be empty, so it is held to the indexes.
CREATE FUNCTION group_chunks(run bigint, through_sequence bigint) RETURNS void LANGUAGE plpgsql
SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    size integer;
    done bigint;
BEGIN
    FOREACH size IN ARRAY ARRAY[16, 256, 4096, 65536] LOOP
        done := coalesce((SELECT last_sequence FROM chunk_groups WHERE run_id = run AND records = size
            ORDER BY last_sequence DESC LIMIT 1), 0);
        EXIT WHEN through_sequence < done + size;
        INSERT INTO chunk_groups
        SELECT run, size, (last_sequence + size - 1) / size * size, min(first_time_us), max(last_time_us), sum(samples),
            sum(mean_time_us * samples) / sum(samples),
            min(min_voltage_v), max(max_voltage_v), sum(mean_voltage_v * samples) / sum(samples),
            min(min_current_a), max(max_current_a), sum(mean_current_a * samples) / sum(samples),
            min(min_temperature_c), max(max_temperature_c),
            sum(mean_temperature_c * samples) / sum(samples) FILTER (WHERE mean_temperature_c IS NOT NULL)
        FROM chunk_summaries
        WHERE run_id = run AND records = size / 16 AND last_sequence > done AND last_sequence <= through_sequence / size * size
        GROUP BY 3;
    END LOOP;
END
$$;
