import { at, get } from "../farm/http.js";
import { NONE, quantity, scaled } from "../ui/format.js";
import { measure } from "../ui/measures.js";

/**
 * @import { Plot } from "../plot/chart.js"
 * @import { Series } from "../plot/series.js"
 *
 * @typedef {object} Measurement a row of the view cell_health
 * @property {string} name
 * @property {string} measured_at
 * @property {number} cell_cycle
 * @property {number} value
 * @property {number} sigma
 * @property {string} unit
 * @property {number} first_value
 * @property {number} soh_pct
 * @property {number} soh_sigma_pct
 * @property {number | null} soc_pct
 * @property {number | null} temperature_c
 * @property {number | null} current_a
 * @property {string} method
 * @property {number} run_id
 *
 * @typedef {object} Life a row of the view cell_life
 * @property {string} basis
 * @property {number} end_of_life_ah
 * @property {number} last_cycle
 * @property {number | null} end_of_life_cycle
 * @property {number | null} low
 * @property {number | null} high
 * @property {boolean} reached
 * @property {number | null} knee_cycle
 * @property {string} note
 * @property {string} method
 *
 * @typedef {{id?: string, rows: Measurement[]}} History
 */

export const AGES = { cycles: "By cycle", days: "By day" };

const MOST_DOTS = 150;
const MOST_NAMED = 8;

/**
 * @param {string} id
 * @returns {Promise<Measurement[]>}
 */
export async function healthOf(id) {
  return (await get(at`cells/${id}/tables/health`)).health;
}

/**
 * A fitted parameter is named like `two-arcs.R0`, and only its row knows its unit.
 * @param {Measurement} row
 */
export function measureOf({ name, value, unit }) {
  const [circuit, parameter] = name.split(".");
  if (parameter === undefined) {
    return measure(name, value);
  }
  const scale = unit === "ohm" ? measure("resistance_ohm", value) : unit === "H" ? { unit: "nH", factor: 1e9 } : { unit: unit.replace("^alpha", "ᵅ"), factor: 1 };
  return { ...scale, label: `${parameter} (${circuit} fit)` };
}

/**
 * Each measurement that there is, as options of a list: capacities, then resistances, then the rest.
 * @param {Measurement[]} rows
 * @returns {[string, string][]}
 */
export function measurementOptions(rows) {
  const rank = (/** @type {Measurement} */ row) => ["Ah", "ohm", row.unit].indexOf(row.unit);
  return [...new Map(rows.map((row) => [row.name, row])).values()]
    .sort((one, other) => rank(one) - rank(other))
    .map((row) => [row.name, measureOf(row).label]);
}

/**
 * Only values from like conditions may share a line, and those share their first value. One cell gets a line for each set
 * of conditions; of several cells, each gets its longest.
 * @param {History[]} histories
 * @param {string} name
 */
function linesOf(histories, name) {
  return histories.flatMap(({ id, rows: all }) => {
    const bornMs = all.reduce((firstMs, row) => Math.min(firstMs, Date.parse(row.measured_at)), Infinity);
    const named = all.filter((row) => row.name === name);
    const sets = [...Map.groupBy(named, (row) => row.first_value).values()].sort((one, other) => other.length - one.length);
    if (id !== undefined || sets.length <= 1) {
      return [{ id: sets.length > 1 ? `${id} (${conditionsOf(sets[0][0])})` : id, rows: sets[0] ?? [], bornMs }];
    }
    return sets.map((rows, index) => ({ id: index < MOST_NAMED ? conditionsOf(rows[0]) : undefined, rows, bornMs }));
  });
}

/** @param {Measurement} row */
function conditionsOf({ soc_pct: socPct, temperature_c: temperatureC, current_a: currentA }) {
  return [quantity(socPct, 0, "% SoC"), quantity(temperatureC, 0, "°C"), scaled(currentA, "A", 2)].filter((text) => text !== NONE).join(", ");
}

/**
 * One measurement over the life of one or several cells.
 * @param {History[]} histories
 * @param {string} name
 * @param {string} age a key of AGES
 * @param {boolean} [asHealth] against the cell's first such measurement
 * @returns {Plot}
 */
export function overLife(histories, name, age, asHealth = false) {
  const example = histories.flatMap(({ rows }) => rows).find((row) => row.name === name);
  const { label, unit, factor } = example ? measureOf(example) : { label: "", unit: "", factor: 1 };
  /** @type {Series[]} */
  const series = linesOf(histories, name).map(({ id, rows, bornMs }, colour) => {
    const y = rows.map((row) => (asHealth ? row.soh_pct : row.value * factor));
    const sigma = rows.map((row) => (asHealth ? row.soh_sigma_pct : row.sigma * factor));
    const x = rows.map((row) => (age === "days" ? (Date.parse(row.measured_at) - bornMs) / 864e5 : row.cell_cycle));
    const spread = (/** @type {number} */ sign) => y.map((value, index) => value + sign * sigma[index]);
    return { label: id, colour, x, y, ...(rows.length > MOST_DOTS ? { low: spread(-1), high: spread(1) } : { style: "both", sigmaY: sigma }) };
  });
  return {
    title: `${label} over life`,
    x: age === "days" ? { label: "Days since the first measurement", leastSpan: 0.1 } : { label: "Cycle", kind: "whole" },
    y: { label: asHealth ? "State of health / %" : unit ? `${label} / ${unit}` : label, leastSpan: asHealth ? 2 : undefined },
    series,
    empty: "Nothing has been measured yet",
  };
}

/**
 * The forecast's figure, and how sure it is.
 * @param {Life | undefined} life
 * @returns {[string, string]}
 */
export function lifeText(life) {
  if (typeof life?.end_of_life_cycle !== "number") {
    return ["–", life?.note ?? "no capacity has been measured"];
  }
  const interval = life.high === null ? `from ${life.low}` : `${life.low} to ${life.high}`;
  return [`Cycle ${life.end_of_life_cycle}`, life.reached ? "reached" : `90 % interval: ${interval}`];
}
