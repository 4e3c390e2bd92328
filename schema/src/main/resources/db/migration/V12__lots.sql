CREATE TABLE lots (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL UNIQUE,
    -- The specification's exact text, and its cell type as it stood then.
    specification_name text NOT NULL,
    specification text NOT NULL,
    cell_type jsonb NOT NULL,
    -- By stage: the regime, its name and what it demands of a channel.
    regimes jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    -- Rises with every change to the lot or its tests.
    revision bigint NOT NULL DEFAULT 1,
    -- Both are null while the lot is open. A finished lot's grades never change.
    finished_at timestamptz,
    assessment jsonb
);

CREATE TABLE lot_cells (
    lot_id bigint NOT NULL REFERENCES lots,
    -- Its place in the list of serial numbers, from 1.
    position integer NOT NULL,
    serial text NOT NULL,
    cell_id text NOT NULL REFERENCES cells,
    PRIMARY KEY (lot_id, position),
    UNIQUE (lot_id, serial)
);
CREATE INDEX lot_cells_of_cell ON lot_cells (cell_id);

-- A run that a lot asked for. Rows are never deleted: one that no longer counts says why.
CREATE TABLE lot_tests (
    run_id bigint PRIMARY KEY REFERENCES runs,
    lot_id bigint NOT NULL,
    position integer NOT NULL,
    -- Counts the times that the cell was put in a channel.
    seating integer NOT NULL,
    stage text NOT NULL,
    channel text NOT NULL REFERENCES channels,
    -- Null until the run has ended and been analysed.
    result jsonb,
    set_aside_for text,
    -- The lot's revision when this row last changed.
    revision bigint NOT NULL,
    FOREIGN KEY (lot_id, position) REFERENCES lot_cells,
    UNIQUE (lot_id, position, seating, stage)
);
CREATE INDEX lot_tests_changed ON lot_tests (lot_id, revision);
CREATE INDEX lot_tests_pending ON lot_tests (lot_id) WHERE result IS NULL;

-- A channel that read high. It takes none of the lot's cells until someone has seen to it.
CREATE TABLE lot_channel_flags (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    lot_id bigint NOT NULL REFERENCES lots,
    channel text NOT NULL REFERENCES channels,
    cells integer NOT NULL,
    excess_ohm double precision NOT NULL,
    flagged_at timestamptz NOT NULL,
    mended_at timestamptz
);

-- The cells of finished lots, for notebooks and dashboards.
CREATE VIEW lot_results AS
SELECT l.name AS lot, l.finished_at, c.serial, c.cell AS cell_id, c.grade,
    ARRAY(SELECT jsonb_array_elements_text(c.reasons)) AS reasons,
    CAST(c.measurements #>> '{voltage_v,value}' AS float8) AS voltage_v,
    CAST(c.measurements #>> '{ac_resistance_ohm,value}' AS float8) AS ac_resistance_ohm,
    CAST(c.measurements #>> '{dc_resistance_ohm,value}' AS float8) AS dc_resistance_ohm,
    CAST(c.measurements #>> '{spectrum_shape,value}' AS float8) AS spectrum_shape,
    CAST(c.measurements #>> '{self_discharge_v_per_day,value}' AS float8) AS self_discharge_v_per_day,
    CAST(c.measurements #>> '{capacity_ah,value}' AS float8) AS capacity_ah
FROM lots l, jsonb_to_recordset(l.assessment -> 'cells')
    AS c (serial text, cell text, grade text, reasons jsonb, measurements jsonb);
