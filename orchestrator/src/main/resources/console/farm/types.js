/**
 * The fields that the console reads of the API's answers. /openapi.json describes them all.
 *
 * @typedef {{value: number, sigma: number, method: string, step_count: number}} Indicator
 * @typedef {{line: number, message: string}} Problem
 * @typedef {{id: string, cell_type: string, channel: string | null}} Cell
 * @typedef {{id: number, regime: string, state: string, reason: string, capacity_ah: number | null, soh_pct: number | null}} RunBrief
 *
 * @typedef {object} Run
 * @property {number} id
 * @property {string} cell
 * @property {string} cell_type
 * @property {string | null} channel
 * @property {string} regime
 * @property {string} state
 * @property {string} reason
 * @property {string} submitted_at
 * @property {string | null} started_at
 * @property {string | null} ended_at
 * @property {number} samples
 * @property {number} gaps
 * @property {number} test_time_s
 * @property {number} charge_ah
 * @property {number} discharge_ah
 * @property {number} charge_wh
 * @property {number} discharge_wh
 * @property {number} analysis_pending
 * @property {string[]} analysis_failures
 * @property {Record<string, Indicator | undefined>} indicators
 * @property {Spectrum | null} spectrum
 * @property {Point[]} points
 *
 * @typedef {{id: number, test_time_s: number, step: string, step_count: number, step_total: number, cycle: number}} Progress
 *
 * @typedef {object} Reading
 * @property {number} age_s
 * @property {number | null} voltage_v
 * @property {number | null} current_a
 * @property {number | null} temperature_c
 * @property {number | null} soc_pct
 * @property {number | null} soc_sigma_pct
 * @property {string | null} soc_method
 * @property {Progress | null} run
 *
 * @typedef {object} Channel
 * @property {string} name
 * @property {string} agent
 * @property {{driver: string, units: number, max_current_a: number, max_voltage_v: number, max_frequency_hz: number}} capabilities
 * @property {string | null} cell
 * @property {string | null} cell_type
 * @property {number} queued_runs
 * @property {string | null} drained_for
 * @property {string} state
 * @property {string} reason
 * @property {boolean} stale
 * @property {number | null} time_left_s
 * @property {Reading | null} live
 * @property {RunBrief | null} run
 *
 * @typedef {{min: (number | null)[], max: (number | null)[], mean: (number | null)[]}} Band
 * @typedef {{from_s: number, to_s: number, time_s: number[], samples: number[], voltage_v: Band, current_a: Band, temperature_c: Band}} Trace
 * @typedef {{step_count: number, cycle: number, type: string, description: string, start_s: number, end_s: number | null}} Step
 * @typedef {{from_s: number, to_s: number, reason: string, count: number, uncertain_ah: number}} Gap
 * @typedef {{steps: Step[], steps_in_window: number, gaps: Gap[], events: {time_s: number, kind: string, text: string}[]}} Happenings
 *
 * @typedef {{frequency_hz: number, real_ohm: number, imag_ohm: number, sigma_ohm: number, undersampled: boolean}} Point
 * @typedef {{name: string, value: number, stderr: number | string, determined: boolean, unit: string}} Parameter
 * @typedef {{name: string, circuit: string, rms_residual: number, parameters: Parameter[]}} Fit
 *
 * @typedef {object} Spectrum
 * @property {number} step_count
 * @property {number | null} previous_step_count
 * @property {number | null} voltage_v
 * @property {number | null} temperature_c
 * @property {number | null} soc_pct
 * @property {string[]} warnings
 * @property {string} method
 * @property {string} excitation
 * @property {number | null} lead_correction_id
 * @property {{valid: boolean, max_residual: number} | null} kramers_kronig
 * @property {{tau_s: number, resistance_ohm: number, in_band: boolean}[]} peaks
 * @property {Fit[]} fits
 *
 * @typedef {object} ListedSpectrum
 * @property {string} id
 * @property {number} run
 * @property {number} step_count
 * @property {string} at
 * @property {number} cycle
 * @property {number | null} soc_pct
 * @property {number | null} temperature_c
 * @property {boolean | null} valid
 *
 * @typedef {object} CellType
 * @property {string} name
 * @property {string} chemistry
 * @property {number} capacity_ah
 * @property {number} nominal_voltage_v
 * @property {Record<string, number>} limits
 *
 * @typedef {object} Regime
 * @property {string} name
 * @property {boolean} built_in
 * @property {string} description
 * @property {string[]} chemistries
 * @property {{name: string, default_value: string | null, description: string}[]} parameters
 * @property {number | null} revision
 * @property {string | null} saved_by
 * @property {string | null} saved_at
 */

export {};
