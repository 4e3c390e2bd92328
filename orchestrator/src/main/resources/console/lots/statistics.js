import { at, get, getAll } from "../farm/http.js";
import { chart } from "../plot/chart.js";
import { badge } from "../ui/badge.js";
import { h } from "../ui/dom.js";
import { NONE, counted, fixed, measured, significant } from "../ui/format.js";
import { card, empty } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { lotMeasure } from "./model.js";

/** @import { Lot, LotCell, Statistic } from "./model.js" */

const BINS = 48;

/**
 * @param {import("../shell/view.js").View} view
 * @param {Lot} lot
 */
export function statisticsPart(view, { name }) {
  /** @type {() => Promise<[Lot, LotCell[]]>} */
  const load = () => Promise.all([get(at`lots/${name}`), getAll(at`lots/${name}/cells`, "cells")]);
  return view.follow(8000, load, ([{ statistics, earlier }, cells]) => (statistics.length === 0
    ? h("div.card", empty("lot", "Nothing measured yet", "Open the station, scan a cell and then its channel. The lot's statistics grow from there."))
    : [
      h("div.card", table(statistics, [
        ["Measure", (row) => h("strong", lotMeasure(row.measure).heading)],
        ["Cells", (row) => row.count, "number"],
        ["Median", (row) => lotMeasure(row.measure).text(row.median), "number"],
        ["Mean ± deviation", (row) => [row.mean, row.standard_deviation].map((value) => lotMeasure(row.measure).text(value)).join(" ± "), "number"],
        ["Lower limit", (row) => lotMeasure(row.measure).text(row.lower_limit), "number"],
        ["Upper limit", (row) => lotMeasure(row.measure).text(row.upper_limit), "number"],
        ["Cpk", (row) => (typeof row.cpk === "number" ? measured(row.cpk, row.cpk_sigma, "") : NONE), "number"],
        ["Cpk without outliers", (row) => fixed(row.robust_cpk, 2), "number"],
      ])),
      h("div.columns", statistics.map((statistic) => histogram(statistic, cells))),
      earlier.length > 0 && card("Against earlier lots", table(earlier, [
        ["Lot", (row) => h("a", { href: at`#/lots/${row.lot}/overview` }, row.lot)],
        ["Measure", (row) => lotMeasure(row.measure).heading],
        ["Its median", (row) => lotMeasure(row.measure).text(row.median), "number"],
        ["This lot's shift", (row) => lotMeasure(row.measure).text(row.shift, row.shift_sigma), "number"],
        ["Verdict", (row) => (row.shifted ? badge("doubtful", "Shifted") : badge("valid", "Alike"))],
      ])),
    ]));
}

/**
 * @param {Statistic} statistic
 * @param {LotCell[]} cells
 */
function histogram({ measure, lower_limit: lower, upper_limit: upper }, cells) {
  const { label, heading, factor } = lotMeasure(measure);
  const all = cells.flatMap((cell) => cell.measurements[measure]?.value ?? []).map((value) => value * factor);
  const rules = Object.entries({ "Lower limit": lower, "Upper limit": upper })
    .flatMap(([text, limit]) => (typeof limit === "number" ? { x: limit * factor, label: text } : []));
  const limits = rules.map((rule) => rule.x);
  const values = near(all, limits);
  const extent = [...values, ...limits].sort((one, other) => one - other);
  const width = (extent[extent.length - 1] - extent[0]) / (BINS - 1) || 1;
  const counts = Array.from({ length: BINS }, () => 0);
  values.forEach((value) => counts[Math.round((value - extent[0]) / width)]++);
  const x = counts.map((_, bin) => extent[0] + bin * width);
  return card(label, chart({
    title: `Histogram of ${label}`,
    x: { label: heading },
    y: { label: "Cells", kind: "whole", range: [0, 1.15 * Math.max(2, ...counts)] },
    series: [{ x, y: counts.map((count) => count || null), style: "bars", describe: (bin) => `${counted(counts[bin], "cell")} near ${significant(x[bin])}` }],
    rules,
    heightPx: 190,
  }), values.length < all.length && h("small", `${counted(all.length - values.length, "cell")} far off the scale`));
}

/**
 * The values around the bulk and the limits. One cell of the wrong type would squeeze all the others into one bar.
 * @param {number[]} values
 * @param {number[]} limits
 */
function near(values, limits) {
  const sorted = [...values].sort((one, other) => one - other);
  const core = [sorted[Math.floor(0.1 * sorted.length)], sorted[Math.floor(0.9 * sorted.length)], ...limits];
  const [least, greatest] = [Math.min(...core), Math.max(...core)];
  const reach = 2 * (greatest - least);
  return sorted.filter((value) => value >= least - reach && value <= greatest + reach);
}
