import { get } from "../farm/http.js";
import { chart } from "../plot/chart.js";
import { h, redraw } from "../ui/dom.js";
import { input } from "../ui/form.js";
import { duration, fixed } from "../ui/format.js";
import { card, empty } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { complain } from "../ui/toast.js";
import { slowPart } from "./slow-part.js";

/**
 * @import { Series } from "../plot/series.js"
 * @typedef {{cycle: number, direction: string, capacity_ah: number[], voltage_v: number[], dqdv: {voltage_v: number[], ah_per_v: number[]} | null}} Curve
 * @typedef {Record<string, any>} CycleRow a row of the view cell_cycles
 */

const MOST_CYCLES = 20;
const MOST_DOTS = 120;

/**
 * @param {import("../shell/view.js").View} _view
 * @param {import("../farm/types.js").Run} run
 * @returns {import("./page.js").Part}
 */
export function cyclesPart(_view, { id }) {
  const overlays = h("div.columns");
  const wanted = input({ placeholder: "1, 50, 100-103", "aria-label": "Cycles to overlay" });
  let chosen = "";
  const showCurves = async () => {
    /** @type {{curves: Curve[]}} */
    const { curves } = await get(`runs/${id}/curves`, { cycles: chosen });
    redraw(overlays, curves, () => drawCurves(curves));
  };
  const choose = async (/** @type {Event} */ event) => {
    event.preventDefault();
    try {
      chosen = cycleNumbers(wanted.value).join(",");
      await showCurves();
    } catch (error) {
      complain(error);
    }
  };
  const rest = slowPart(async () => (await Promise.all([get(`runs/${id}/tables/cycles`), showCurves()]))[0].cycles, (cycles) => cycleCards(cycles, "cycle"));
  const picker = h("form.actions", { onsubmit: choose }, h("span.label", "Cycles"), wanted, h("button.button", { type: "submit" }, "Overlay"));
  return { element: h("div.stack", picker, overlays, rest.element), update: rest.update };
}

/** @param {string} text such as `1, 50, 100-103` */
function cycleNumbers(text) {
  const numbers = text.replace(/\s*[-–]\s*/g, "-").split(/[\s,;]+/).filter(Boolean).flatMap((part) => {
    const [, from, to = from] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(part) ?? [];
    if (!from || Number(to) < Number(from)) {
      throw new Error(`'${part}' is neither a cycle's number nor a range such as 3-6.`);
    }
    return Array.from({ length: Math.min(MOST_CYCLES + 1, Number(to) - Number(from) + 1) }, (_, index) => Number(from) + index);
  });
  if (numbers.length > MOST_CYCLES) {
    throw new Error(`Up to ${MOST_CYCLES} cycles can be overlaid at once.`);
  }
  return [...new Set(numbers)];
}

/** @param {Curve[]} curves */
function drawCurves(curves) {
  const cycles = [...new Set(curves.map((curve) => curve.cycle))];
  const series = (/** @type {Curve[]} */ some, /** @type {(curve: Curve) => Pick<Series, "x" | "y">} */ points) => some.map((curve) => ({
    ...points(curve),
    label: some.find((other) => other.cycle === curve.cycle) === curve ? `Cycle ${curve.cycle}` : undefined,
    colour: cycles.indexOf(curve.cycle),
  }));
  return [
    card("Voltage over charge", chart({
      title: "Voltage over charge, by cycle",
      x: { label: "Charge moved / Ah" },
      y: { label: "Voltage / V" },
      series: series(curves, (curve) => ({ x: curve.capacity_ah, y: curve.voltage_v })),
      heightPx: 320,
      empty: "No charge has moved in these cycles",
    }), h("small", "Charges rise and discharges fall")),
    card("dQ/dV", chart({
      title: "dQ/dV, by cycle",
      x: { label: "Voltage / V" },
      y: { label: "dQ/dV / Ah V⁻¹" },
      series: series(curves.filter((curve) => curve.dqdv), ({ dqdv, direction }) =>
        ({ x: dqdv?.voltage_v ?? [], y: dqdv?.ah_per_v.map((value) => (direction === "charge" ? value : -value)) ?? [] })),
      heightPx: 320,
      empty: "It needs a constant-current step that has ended",
    }), h("small", "Charge above zero, discharge below")),
  ];
}

/**
 * Capacity and efficiency by cycle, and their table.
 * @param {CycleRow[]} cycles
 * @param {"cycle" | "cell_cycle"} counter within the run, or over the cell's life
 */
export function cycleCards(cycles, counter) {
  if (cycles.length === 0) {
    return h("div.card", empty("again", "No cycles yet", "A cycle is listed once its steps have been analysed."));
  }
  const complete = cycles.filter((row) => row.complete);
  /** @type {(label: string, column: string, colour: number, factor?: number) => Series} */
  const series = (label, column, colour, factor = 1) => ({
    label,
    colour,
    x: complete.map((row) => row[counter]),
    y: complete.map((row) => (row[column] === null ? null : row[column] * factor)),
    style: complete.length > MOST_DOTS ? "line" : "both",
  });
  const byCycle = (/** @type {string} */ title, /** @type {string} */ label, /** @type {Series[]} */ lines) =>
    card(title, chart({ title, x: { label: "Cycle", kind: "whole" }, y: { label }, series: lines, empty: "Not known for these cycles" }));
  const percent = (/** @type {number | null} */ share) => fixed(share === null ? null : 100 * share, 2);
  return [
    complete.length > 1 && h("div.columns",
      byCycle("Charge by cycle", "Charge / Ah", [series("In", "charge_ah", 0), series("Out", "discharge_ah", 1)]),
      byCycle("Efficiency by cycle", "Efficiency / %", [series("Coulombic", "coulombic_efficiency", 0, 100), series("Energy", "energy_efficiency", 1, 100)])),
    card("Cycles", table(cycles, [
      ["Cycle", (row) => `${row[counter]}${row.complete ? "" : " (part)"}`],
      ["Lasted", (row) => duration(row.duration_s), "number"],
      ["In / Ah", (row) => fixed(row.charge_ah, 4), "number"],
      ["Out / Ah", (row) => fixed(row.discharge_ah, 4), "number"],
      ["Out / Wh", (row) => fixed(row.discharge_wh, 3), "number"],
      ["Coulombic / %", (row) => percent(row.coulombic_efficiency), "number"],
      ["Energy / %", (row) => percent(row.energy_efficiency), "number"],
      ["Hottest / °C", (row) => fixed(row.max_temperature_c, 1), "number"],
    ])),
  ];
}
