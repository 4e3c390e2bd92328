import { Chart } from "../plot/chart.js";
import { segments } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { select } from "../ui/form.js";
import { NONE, measured, moment, quantity, sentence } from "../ui/format.js";
import { card, dotted, empty } from "../ui/layout.js";
import { runLink } from "../ui/links.js";
import { table } from "../ui/table.js";
import { AGES, healthOf, measureOf, measurementOptions, overLife } from "./health.js";

/**
 * @import { Life, Measurement } from "./health.js"
 * @import { Plot } from "../plot/chart.js"
 */

/**
 * A cell's capacity with its forecast, its health, and any other measurement, over its life.
 * @param {import("../shell/view.js").View} view
 * @param {import("./page.js").CellState} state
 */
export function lifePart(view, state) {
  let [age, other] = ["", ""];
  return view.follow(15_000, async () => ({ rows: await healthOf(state.cell), life: state.life.at(0) }), ({ rows, life }) => {
    if (rows.length === 0) {
      return h("div.card", empty("campaign", "Nothing measured yet", "Start a check-up on this cell, or import its earlier tests. Its capacity and resistance are then followed here."));
    }
    const options = measurementOptions(rows);
    const basis = life?.basis ?? options[0][0];
    const [capacity, health, chosen] = [new Chart(), new Chart(), new Chart()];
    age ||= agesByCalendar(rows.filter((row) => row.name === basis)) && typeof life?.end_of_life_cycle !== "number" ? "days" : "cycles";
    other ||= (options.find(([name]) => /_ohm$|\.R0$/.test(name)) ?? options[0])[0];
    const draw = () => {
      const plot = overLife([{ rows }], basis, age);
      capacity.show({ ...(life && age === "cycles" ? withForecast(plot, life) : plot), heightPx: 300 });
      health.show(overLife([{ rows }], basis, age, true));
      chosen.show(overLife([{ rows }], other, age));
    };
    const tools = segments("Age", AGES, age, (value) => {
      age = value;
      draw();
    });
    const picker = select(options, other, { "aria-label": "Measurement" });
    picker.addEventListener("change", () => {
      other = picker.value;
      draw();
    });
    draw();
    return [
      card(life ? "Capacity and forecast" : options[0][1], [capacity.element, life && h("small", dotted(sentence(life.note), `Method: ${life.method}`))], tools),
      h("div.columns", card("Health against the first like measurement", health.element), card("Parameters", chosen.element, picker)),
      card("Latest measurements", latest([...new Map(rows.map((row) => [row.name, row])).values()], options.map(([name]) => name))),
    ];
  });
}

/**
 * Whether it has had less than a cycle a week, as in storage.
 * @param {Measurement[]} rows oldest first
 */
function agesByCalendar(rows) {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  return rows.length > 1 && Date.parse(last.measured_at) - Date.parse(first.measured_at) > 7 * 864e5 * (last.cell_cycle - first.cell_cycle);
}

/**
 * @param {Plot} plot
 * @param {Life} life
 * @returns {Plot}
 */
function withForecast(plot, { end_of_life_ah: endAh, end_of_life_cycle: endCycle, low, high, reached, knee_cycle: kneeCycle }) {
  const rules = [{ y: endAh, label: `End of life, ${quantity(endAh, 2, "Ah")}` }, ...(kneeCycle === null ? [] : [{ x: kneeCycle, label: "Knee" }])];
  if (endCycle === null || reached) {
    return { ...plot, rules };
  }
  // Only the end is forecast, so no path to it is drawn.
  const interval = { label: "Its 90 % interval", colour: 2, x: [low ?? endCycle, high ?? endCycle], y: [endAh, endAh], heavy: true };
  const end = { label: "Forecast end of life", colour: 2, x: [endCycle], y: [endAh], style: /** @type {const} */ ("dots") };
  return { ...plot, rules, series: [...plot.series.map((series) => ({ ...series, label: series.label ?? "Measured" })), end, interval] };
}

/**
 * @param {Measurement[]} rows
 * @param {string[]} order of their names
 */
function latest(rows, order) {
  const value = (/** @type {Measurement} */ row) => measured(row.value * measureOf(row).factor, row.sigma * measureOf(row).factor, measureOf(row).unit);
  return table(rows.sort((one, other) => order.indexOf(one.name) - order.indexOf(other.name)), [
    ["Measurement", (row) => h("span", { title: row.method }, measureOf(row).label)],
    ["Value ± one standard deviation", value, "number"],
    ["Of the first", (row) => (row.first_value ? quantity((100 * row.value) / row.first_value, 1, "%") : NONE), "number"],
    ["SoC", (row) => quantity(row.soc_pct, 0, "%"), "number"],
    ["Temperature", (row) => quantity(row.temperature_c, 1, "°C"), "number"],
    ["When", (row) => moment(row.measured_at)],
    ["From", (row) => runLink(row.run_id)],
  ]);
}
