import { svg } from "../ui/dom.js";

/**
 * @import { Scale } from "./axis.js"
 * @typedef {(number | null)[]} Values a null breaks the line
 *
 * @typedef {object} Series
 * @property {string} [label] for the legend
 * @property {number[]} x
 * @property {Values} y
 * @property {number} [colour] from 0; the style sheet has eight, and each has its own shape of dot
 * @property {"line" | "dashed" | "dots" | "both" | "bars"} [style]
 * @property {boolean} [heavy] a broad, pale line, for an interval
 * @property {Values} [low] with `high`, a band
 * @property {Values} [high]
 * @property {Values} [sigmaY] error bars
 * @property {Values} [sigmaX]
 * @property {boolean[]} [hollow] dots that are in doubt
 * @property {(index: number) => string} [describe] a point, for the pointer's tip
 */

const COLOURS = 8;

/** @type {((x: number, y: number, r: number) => string)[]} */
const SHAPES = [
  (x, y, r) => `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
  (x, y, r) => `M${x - 0.9 * r},${y - 0.9 * r}h${1.8 * r}v${1.8 * r}h${-1.8 * r}z`,
  (x, y, r) => `M${x},${y - 1.2 * r}l${1.1 * r},${2 * r}h${-2.2 * r}z`,
  (x, y, r) => `M${x},${y - 1.2 * r}l${1.2 * r},${1.2 * r}l${-1.2 * r},${1.2 * r}l${-1.2 * r},${-1.2 * r}z`,
];

/**
 * @param {Series} series
 * @param {Pick<Scale, "px">} across
 * @param {Pick<Scale, "px">} up
 * @param {number} radiusPx of a dot
 */
export function drawSeries(series, across, up, radiusPx) {
  const { x, y, low, high, colour = 0, style = "line" } = series;
  const xPx = x.map((value) => across.px(value));
  const at = (/** @type {Values} */ values, /** @type {number} */ index) => `${xPx[index]},${up.px(values[index] ?? 0)}`;
  const stretches = unbroken(y.map((value, index) => value !== null && Number.isFinite(xPx[index] + up.px(value))));
  const shown = stretches.flat();
  const band = low && high && stretches.map((indices) =>
    `M${indices.map((index) => at(high, index)).join(" ")} ${indices.map((index) => at(low, index)).reverse().join(" ")}z`);
  const line = style !== "dots" && style !== "bars"
    && stretches.map((indices) => `M${indices.map((index) => at(y, index)).join(" ")}${indices.length === 1 ? "h0" : ""}`);
  const widthPx = 0.92 * Math.abs(xPx.length > 1 ? xPx[1] - xPx[0] : 24);
  const bars = style === "bars"
    && shown.map((index) => `M${xPx[index] - widthPx / 2},${up.px(0)}V${up.px(y[index] ?? 0)}h${widthPx}V${up.px(0)}z`);
  const dots = (style === "dots" || style === "both") && shown.map((index) =>
    svg(`path.dot.${series.hollow?.[index] ? "hollow" : ""}`, { d: SHAPES[colour % SHAPES.length](xPx[index], up.px(y[index] ?? 0), radiusPx) }));
  return svg(`g.series.colour-${colour % COLOURS}`,
    band && svg("path.band", { d: band.join("") }),
    bars && svg("path.bars", { d: bars.join("") }),
    line && svg(`path.line.${style === "dashed" ? "dashed" : ""}.${series.heavy ? "heavy" : ""}`, { d: line.join("") }),
    (series.sigmaX || series.sigmaY) && svg("path.sigma", { d: shown.map((index) => errorBars(series, index, across, up)).join("") }),
    dots);
}

/**
 * @param {Series} series
 * @param {number} index
 * @param {Pick<Scale, "px">} across
 * @param {Pick<Scale, "px">} up
 */
function errorBars(series, index, across, up) {
  const [x, y] = [series.x[index], series.y[index] ?? 0];
  const [sigmaX, sigmaY] = [series.sigmaX?.[index], series.sigmaY?.[index]];
  const bars = [
    sigmaY ? `M${across.px(x) - 2},${up.px(y - sigmaY)}h4m-2,0V${up.px(y + sigmaY)}m-2,0h4` : "",
    sigmaX ? `M${across.px(x - sigmaX)},${up.px(y) - 2}v4m0,-2H${across.px(x + sigmaX)}m0,-2v4` : "",
  ];
  // A bar that reaches zero has no end on a logarithmic axis.
  return bars.filter((bar) => !/NaN|Infinity/.test(bar)).join("");
}

/**
 * The indices of each run of drawable points.
 * @param {boolean[]} drawable
 */
function unbroken(drawable) {
  /** @type {number[][]} */
  const stretches = [];
  drawable.forEach((can, index) => {
    if (can && !drawable[index - 1]) {
      stretches.push([]);
    }
    if (can) {
      stretches.at(-1)?.push(index);
    }
  });
  return stretches;
}

/**
 * A sample of the series, for a legend.
 * @param {Series} series
 */
export function swatch({ colour, style, heavy }) {
  const same = { px: (/** @type {number} */ value) => value };
  const sample = style === "dots" || style === "both" || style === "bars"
    ? { x: [9], y: [6], style: /** @type {const} */ ("dots") }
    : { x: [0, 18], y: [6, 6], style, heavy };
  return svg("svg", { width: 18, height: 12, "aria-hidden": "true" }, drawSeries({ ...sample, colour }, same, same, 3.5));
}
