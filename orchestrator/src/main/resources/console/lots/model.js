import { fixed, measured } from "../ui/format.js";

/**
 * @typedef {object} Summary
 * @property {string} name
 * @property {string} cell_type
 * @property {string} specification
 * @property {string} state
 * @property {string} created_at
 * @property {number} cells
 * @property {Record<string, number>} grades
 * @property {Record<string, number>} progress
 *
 * @typedef {object} Statistic
 * @property {string} measure
 * @property {number} count
 * @property {number} mean
 * @property {number} median
 * @property {number | null} standard_deviation
 * @property {number | null} lower_limit
 * @property {number | null} upper_limit
 * @property {number | null} cpk
 * @property {number | null} cpk_sigma
 * @property {number | null} robust_cpk
 *
 * @typedef {{lot: string, measure: string, median: number, shift: number, shift_sigma: number, shifted: boolean}} Comparison
 * @typedef {{channel: string, cells: number, excess_ohm: number, mended_at: string | null}} Flag
 * @typedef {Summary & {instruction: string, specification_text: string, pack: string | null, statistics: Statistic[], earlier: Comparison[], flags: Flag[]}} Lot
 *
 * @typedef {object} LotCell
 * @property {string} serial
 * @property {string} cell
 * @property {string} grade
 * @property {string[]} reasons
 * @property {string} state
 * @property {string} instruction
 * @property {Record<string, {value: number, sigma: number, runs: number[]} | undefined>} measurements
 */

/** @type {Record<string, {label: string, unit: string, factor: number, decimals: number}>} */
const MEASURES = {
  voltage_v: { label: "Voltage", unit: "V", factor: 1, decimals: 4 },
  ac_resistance_ohm: { label: "AC resistance", unit: "mΩ", factor: 1000, decimals: 3 },
  dc_resistance_ohm: { label: "DC resistance", unit: "mΩ", factor: 1000, decimals: 3 },
  spectrum_shape: { label: "Spectrum's shape", unit: "σ", factor: 1, decimals: 1 },
  self_discharge_v_per_day: { label: "Self-discharge", unit: "mV/day", factor: 1000, decimals: 2 },
  capacity_ah: { label: "Capacity", unit: "Ah", factor: 1, decimals: 3 },
};

/** @param {string} name */
export function lotMeasure(name) {
  const { label, unit, factor, decimals } = MEASURES[name] ?? { label: name, unit: "", factor: 1, decimals: 4 };
  return {
    label,
    factor,
    heading: unit ? `${label} / ${unit}` : label,
    /** @type {(value: number | null | undefined, sigma?: number | null) => string} */
    text: (value, sigma) => (value && sigma ? measured(value * factor, sigma * factor, "") : fixed(value && value * factor, decimals)),
  };
}
