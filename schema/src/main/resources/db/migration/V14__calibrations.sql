-- Every calibration that an agent has announced. A version can recur if a rack's file of them was lost.
CREATE TABLE calibrations (
    channel text NOT NULL REFERENCES channels,
    unit integer NOT NULL,
    calibrated_at timestamptz NOT NULL,
    version integer NOT NULL,
    due_at timestamptz NOT NULL,
    certificate jsonb NOT NULL,
    -- Whether the channel's agent used it when it last connected.
    in_use boolean NOT NULL,
    PRIMARY KEY (channel, unit, calibrated_at, version)
);

CREATE INDEX run_events_with_certificates ON run_events (run_id) WHERE event -> 'certificates' IS NOT NULL;

-- The calibrations under which each run was measured, each from a test time on.
CREATE VIEW run_calibrations AS
SELECT run_id,
    min(time_us) / 1e6 AS from_time_s,
    certificate ->> 'channel' AS channel,
    CAST(certificate ->> 'unit' AS integer) AS unit,
    CAST(certificate ->> 'version' AS integer) AS version,
    CAST(certificate ->> 'calibrated_at' AS timestamptz) AS calibrated_at,
    CAST(certificate ->> 'due_at' AS timestamptz) AS due_at,
    certificate ->> 'reference' AS reference,
    certificate
FROM run_events, jsonb_array_elements(event -> 'certificates') AS certificate
WHERE event -> 'certificates' IS NOT NULL
GROUP BY run_id, certificate;
