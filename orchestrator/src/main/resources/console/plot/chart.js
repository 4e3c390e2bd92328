import { fill, h, setText, svg } from "../ui/dom.js";
import { clock, significant } from "../ui/format.js";
import { Scale, rangeOf } from "./axis.js";
import { drawSeries, swatch } from "./series.js";

/**
 * @import { Axis } from "./axis.js"
 * @import { Series } from "./series.js"
 *
 * @typedef {object} Plot
 * @property {string} title for screen readers
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series
 * @property {number} [heightPx]
 * @property {boolean} [equalAxes] a unit is as long across as it is up
 * @property {boolean} [small] for a tile: tight margins and no tip
 * @property {boolean} [stacked] one of several over a shared x axis, which draw their own tip
 * @property {boolean} [bareX] leaves out the x axis's numbers
 * @property {string} [empty] shown when there is nothing to draw
 * @property {{x?: number, y?: number, label: string}[]} [rules] lines across the plot
 * @property {(across: Scale, up: Scale) => SVGElement[]} [backdrop]
 */

const TIP_REACH_PX = 40;

/** @type {WeakMap<Element, Chart>} */
const charts = new WeakMap();
const resizes = new ResizeObserver((entries) => entries.forEach((entry) => charts.get(entry.target)?.resize(entry)));

/** Every plot of the console: SVG that takes its colours from the style sheet and its width from its place. */
export class Chart {
  #area = h("div.chart-area");
  #legend = h("div.legend");
  #tip = h("div.tip", { hidden: true });
  element = h("div.chart", this.#area, this.#legend, this.#tip);
  /** @type {{across: Scale, up: Scale} | null} */
  scales = null;
  /** @type {Plot | null} */
  #plot = null;
  #widthPx = 0;

  constructor() {
    charts.set(this.#area, this);
    resizes.observe(this.#area);
    this.#area.addEventListener("pointermove", (event) => this.#point(event));
    this.#area.addEventListener("pointerleave", () => (this.#tip.hidden = true));
  }

  /** @param {Plot} plot */
  show(plot) {
    this.#plot = plot;
    this.#area.style.height = `${plot.heightPx ?? 280}px`;
    const named = plot.series.filter((series) => series.label);
    fill(this.#legend, named.map((series) => h("span", swatch(series), series.label)));
    this.#draw();
    return this;
  }

  /** @param {ResizeObserverEntry} entry */
  resize(entry) {
    const widthPx = Math.floor(entry.contentRect.width);
    if (widthPx > 0 && widthPx !== this.#widthPx) {
      this.#widthPx = widthPx;
      this.#draw();
    }
  }

  #draw() {
    const plot = this.#plot;
    if (!plot || this.#widthPx === 0) {
      return;
    }
    if (plot.empty && !plot.series.some((series) => series.y.some((value) => value !== null))) {
      this.scales = null;
      fill(this.#area, h("p.chart-empty", plot.empty));
      return;
    }
    const { across, up } = (this.scales = scalesOf(plot, this.#widthPx));
    const box = { x: across.fromPx, y: up.toPx, width: across.toPx - across.fromPx, height: up.fromPx - up.toPx };
    fill(this.#area, svg("svg", { width: this.#widthPx, height: plot.heightPx ?? 280, role: "img", "aria-label": plot.title },
      drawAxes(plot, across, up),
      svg("svg", { ...box, viewBox: Object.values(box).join(" ") },
        plot.backdrop?.(across, up),
        plot.rules?.map((rule) => drawRule(rule, across, up)),
        plot.series.map((series) => drawSeries(series, across, up, plot.small ? 2 : 3)))));
  }

  /** @param {PointerEvent} event */
  #point(event) {
    const [plot, scales] = [this.#plot, this.scales];
    if (!plot || !scales || plot.small || plot.stacked) {
      return;
    }
    const { left, top } = this.#area.getBoundingClientRect();
    let nearest = { distancePx: TIP_REACH_PX, xPx: 0, yPx: 0, text: () => "" };
    for (const series of plot.series) {
      series.y.forEach((y, index) => {
        const [xPx, yPx] = [scales.across.px(series.x[index]), scales.up.px(y ?? NaN)];
        const distancePx = Math.hypot(xPx + left - event.clientX, yPx + top - event.clientY);
        if (distancePx < nearest.distancePx) {
          nearest = { distancePx, xPx, yPx, text: () => describe(plot, series, index) };
        }
      });
    }
    setText(this.#tip, nearest.text());
    this.#tip.hidden = this.#tip.textContent === "";
    this.#tip.classList.toggle("leftward", nearest.xPx > this.#widthPx / 2);
    Object.assign(this.#tip.style, { left: `${nearest.xPx}px`, top: `${nearest.yPx}px` });
  }
}

/** @param {Plot} plot */
export function chart(plot) {
  return new Chart().show(plot).element;
}

/**
 * @param {Plot} plot
 * @param {Series} series
 * @param {number} index
 */
function describe(plot, series, index) {
  const x = series.x[index];
  const xText = plot.x.kind === "time" ? clock(x) : plot.x.kind === "whole" ? Math.round(x) : significant(x);
  const point = series.describe?.(index) ?? `${plot.x.label ?? "Time"}: ${xText}\n${plot.y.label}: ${significant(series.y[index], 5)}`;
  return series.label ? `${series.label}\n${point}` : point;
}

/**
 * @param {Plot} plot
 * @param {number} widthPx
 */
function scalesOf(plot, widthPx) {
  const [leftPx, rightPx] = plot.small ? [34, widthPx - 8] : [plot.stacked ? 72 : 62, widthPx - 14];
  const topPx = 6;
  const floorPx = (plot.heightPx ?? 280) - (plot.bareX ? 4 : plot.x.label && !plot.small ? 40 : 20);
  const rules = plot.rules ?? [];
  const xs = [...plot.series.flatMap(xExtent), ...rules.map((rule) => rule.x ?? NaN)];
  const ys = [...plot.series.flatMap(yExtent), ...rules.map((rule) => rule.y ?? NaN)];
  let [xRange, yRange] = [rangeOf(plot.x, xs), rangeOf(plot.y, ys)];
  if (plot.equalAxes) {
    const perPx = Math.max((xRange[1] - xRange[0]) / (rightPx - leftPx), (yRange[1] - yRange[0]) / (floorPx - topPx));
    xRange = centred(xRange, perPx * (rightPx - leftPx));
    yRange = centred(yRange, perPx * (floorPx - topPx));
  }
  return { across: new Scale(plot.x, xRange, leftPx, rightPx), up: new Scale(plot.y, yRange, floorPx, topPx) };
}

/** @param {Series} series */
function xExtent({ x, style }) {
  const half = style === "bars" && x.length > 1 ? (x[1] - x[0]) / 2 : 0;
  return half ? [x[0] - half, x[x.length - 1] + half] : x;
}

/** @param {Series} series */
function yExtent({ y, low = [], high = [], sigmaY }) {
  const ends = sigmaY ? y.flatMap((value, index) => [-1, 1].map((sign) => (value ?? NaN) + sign * (sigmaY[index] ?? 0))) : [];
  return [...y, ...low, ...high, ...ends].map((value) => value ?? NaN);
}

/**
 * @param {[number, number]} range
 * @param {number} span
 * @returns {[number, number]}
 */
function centred([from, to], span) {
  return [(from + to - span) / 2, (from + to + span) / 2];
}

/**
 * @param {Plot} plot
 * @param {Scale} across
 * @param {Scale} up
 */
function drawAxes(plot, across, up) {
  const ySpacePx = plot.small ? 18 : plot.equalAxes ? 44 : 30;
  const xTicks = across.ticks(plot.small ? 36 : plot.equalAxes ? ySpacePx : plot.x.kind === "time" ? 90 : 56);
  const yTicks = up.ticks(ySpacePx);
  const grid = [
    ...xTicks.map(({ value }) => `M${across.px(value)},${up.fromPx}V${up.toPx}`),
    ...yTicks.map(({ value }) => `M${across.fromPx},${up.px(value)}H${across.toPx}`),
  ];
  const fits = (/** @type {import("./axis.js").Tick} */ { value, text }) => across.px(value) + 3 * text.length <= across.toPx + 10;
  return svg("g.axes",
    svg("path.grid", { d: grid.join("") }),
    yTicks.some(({ value }) => value === 0) && svg("path.zero", { d: `M${across.fromPx},${up.px(0)}H${across.toPx}` }),
    !plot.bareX && xTicks.filter(fits).map(({ value, text }) => svg("text.x-tick", { x: across.px(value), y: up.fromPx + 15 }, text)),
    yTicks.map(({ value, text }) => svg("text.y-tick", { x: across.fromPx - 6, y: up.px(value) + 4 }, text)),
    !plot.small && [
      !plot.bareX && plot.x.label && svg("text.axis-label", { x: (across.fromPx + across.toPx) / 2, y: up.fromPx + 35 }, plot.x.label),
      svg("text.axis-label", { transform: `translate(12,${(up.fromPx + up.toPx) / 2}) rotate(-90)` }, plot.y.label),
    ]);
}

/**
 * @param {NonNullable<Plot["rules"]>[number]} rule
 * @param {Scale} across
 * @param {Scale} up
 */
function drawRule({ x, y = 0, label }, across, up) {
  const leftward = x !== undefined && across.px(x) > (across.fromPx + across.toPx) / 2;
  return x === undefined
    ? svg("g.rule", svg("path", { d: `M${across.fromPx},${up.px(y)}H${across.toPx}` }), svg("text", { x: across.fromPx + 6, y: up.px(y) - 5 }, label))
    : svg("g.rule", svg("path", { d: `M${across.px(x)},${up.fromPx}V${up.toPx}` }),
      svg("text", { x: across.px(x) + (leftward ? -5 : 5), y: up.toPx + 12, "text-anchor": leftward && "end" }, label));
}
