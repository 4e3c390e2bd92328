import { chart } from "../plot/chart.js";
import { h } from "../ui/dom.js";
import { NONE, counted, quantity, sentence, significant } from "../ui/format.js";
import { callout, card, empty, stats } from "../ui/layout.js";
import { table } from "../ui/table.js";

/**
 * @import { Series } from "../plot/series.js"
 * @typedef {{mean: number, sd: number | null, min: number, max: number, cells: number} | null} Spread
 * @typedef {{value: number, low: number, high: number}} Interval
 * @typedef {{number: number, name: string, family: string, age_unit: string, life: Spread, rounds: {age: number, soh_pct: Spread, resistance_pct: Spread}[]}} Condition
 *
 * @typedef {object} Fit
 * @property {string} family
 * @property {string} age_unit
 * @property {number} cells
 * @property {number} extrapolated_cells
 * @property {boolean} assumed
 * @property {Interval} activation_energy_kj_per_mol
 * @property {Interval} life_at_use
 * @property {Interval} one_cell_at_use
 * @property {{condition: number, temperature_c: number, factor: Interval}[]} accelerations
 *
 * @typedef {object} Results
 * @property {number} use_temperature_c
 * @property {number} end_of_life_pct
 * @property {Condition[]} conditions
 * @property {{cell: string, condition: number, temperature_c: number | null, life: number | null, reached: boolean}[]} cells
 * @property {Fit[]} fits
 * @property {string[]} warnings
 */

/** @param {Results} results */
export function drawResults(results) {
  const measured = results.conditions.filter((condition) => condition.rounds.length > 0);
  if (measured.length === 0) {
    return h("div.card", empty("campaign", "No results yet", "They begin with each cell's first reference test."));
  }
  return [
    [...new Set(measured.map((condition) => condition.age_unit))].map((unit) => h("div.columns",
      fadeCard("Capacity fade", "soh_pct", unit, results), fadeCard("Resistance growth", "resistance_pct", unit, results))),
    results.fits.map((fit) => fitCards(fit, results)),
    results.warnings.map((warning) => callout("caution", sentence(warning))),
  ];
}

/**
 * @param {string} title
 * @param {"soh_pct" | "resistance_pct"} name
 * @param {string} unit of age
 * @param {Results} results
 */
function fadeCard(title, name, unit, { conditions, end_of_life_pct: endPct }) {
  /** @type {Series[]} */
  const series = conditions.filter((condition) => condition.age_unit === unit).map(({ name: label, number, rounds }) => ({
    label,
    colour: conditions.findIndex((condition) => condition.number === number),
    style: "both",
    x: rounds.map((round) => round.age),
    y: rounds.map((round) => round[name]?.mean ?? null),
    low: rounds.map((round) => round[name]?.min ?? null),
    high: rounds.map((round) => round[name]?.max ?? null),
  }));
  const rules = name === "soh_pct" ? [{ y: endPct, label: "End of life" }] : [];
  return card(title, chart({ title, x: { label: sentence(unit), kind: "whole" }, y: { label: "Of the first test / %", leastSpan: 2 }, series, rules, empty: "Not measured" }),
    h("small", "Mean of the replicates, in their range"));
}

/** @param {Interval} interval */
function range({ low, high }) {
  return `${significant(low, 3)} to ${significant(high, 3)}`;
}

/**
 * @param {Fit} fit
 * @param {Results} results
 */
function fitCards(fit, { conditions, cells, use_temperature_c: useC }) {
  const { life_at_use: life, activation_energy_kj_per_mol: energy, age_unit: unit } = fit;
  const family = conditions.filter((condition) => condition.family === fit.family && condition.age_unit === unit);
  const inverse = (/** @type {number} */ temperatureC) => 1000 / (temperatureC + 273.15);
  const line = [{ x: inverse(useC), y: life.value }, ...fit.accelerations.map((each) => ({ x: inverse(each.temperature_c), y: life.value / each.factor.value }))]
    .sort((one, other) => one.x - other.x);
  /** @type {Series[]} */
  const points = family.map((condition) => {
    const own = cells.filter((cell) => cell.condition === condition.number && cell.temperature_c !== null);
    return {
      colour: conditions.indexOf(condition),
      style: "dots",
      x: own.map((cell) => inverse(cell.temperature_c ?? 0)),
      y: own.map((cell) => cell.life),
      hollow: own.map((cell) => !cell.reached),
      describe: (index) => `${own[index].cell} at ${quantity(own[index].temperature_c, 1, "°C")}\n${significant(own[index].life, 3)} ${unit}`,
    };
  });
  const factorOf = (/** @type {Condition} */ { number }) => fit.accelerations.find((each) => each.condition === number)?.factor;
  return h("div.columns",
    card("Arrhenius plot", chart({
      title: "Life over inverse temperature",
      x: { label: "1000 K / T" },
      y: { label: `Life / ${unit}`, kind: "log" },
      series: [
        { label: "Fit", colour: 7, style: "dashed", x: line.map(({ x }) => x), y: line.map(({ y }) => y) },
        { label: `90 % interval at ${useC} °C`, colour: 7, heavy: true, x: [inverse(useC), inverse(useC)], y: [life.low, life.high] },
        ...points,
      ],
    }), h("small", fit.extrapolated_cells > 0 ? "Hollow points are extrapolated" : fit.family)),
    card(`Life at ${useC} °C`, [
      stats([
        ["Forecast", `${significant(life.value, 3)} ${unit}`, `90 %: ${range(life)}; one cell ${range(fit.one_cell_at_use)}`],
        ["Activation energy", `${significant(energy.value, 3)} kJ/mol`, fit.assumed ? "assumed, not measured" : `90 %: ${range(energy)}`],
      ]),
      table(family, [
        ["Condition", (condition) => condition.name, "prose"],
        [`Life / ${unit}`, (condition) => significant(condition.life?.mean, 3), "number"],
        ["Acceleration", (condition) => [factorOf(condition)].map((factor) => (factor ? `${significant(factor.value, 3)} (${range(factor)})` : NONE)), "number"],
      ]),
    ], h("small", `From ${counted(fit.cells, "cell")}`)));
}
