CREATE INDEX steps_of_cycle ON steps (run_id, cycle, step_count);

-- A row appears once the run has left the cycle, or has ended. A ratio that the cycle does not determine is null.
CREATE TABLE cycles (
    run_id bigint NOT NULL REFERENCES runs ON DELETE CASCADE,
    cycle integer NOT NULL,
    first_step integer NOT NULL,
    last_step integer NOT NULL,
    start_time_us bigint NOT NULL,
    end_time_us bigint NOT NULL,
    -- False when one of its steps was cut short, as the last of an imported file may have been.
    complete boolean NOT NULL,
    charge_ah double precision NOT NULL,
    discharge_ah double precision NOT NULL,
    charge_wh double precision NOT NULL,
    discharge_wh double precision NOT NULL,
    cc_charge_ah double precision NOT NULL,
    cv_charge_ah double precision NOT NULL,
    coulombic_efficiency double precision,
    energy_efficiency double precision,
    mean_charge_voltage_v double precision,
    mean_discharge_voltage_v double precision,
    min_voltage_v double precision,
    max_voltage_v double precision,
    mean_temperature_c double precision,
    max_temperature_c double precision,
    method_version integer NOT NULL,
    PRIMARY KEY (run_id, cycle)
);
