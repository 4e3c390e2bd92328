import uPlot from "/console/uplot.js";
import { fetchTrace } from "./api.js";
import { fixed, timeUnit } from "./format.js";

const REFRESH_MS = 1500;
const BUCKETS = 300;
const HEIGHT_PX = 130;
const SMALLEST_SPAN_V = 0.01;

/** @type {uPlot.Axis} */
const AXIS = {
  stroke: "#5a6876",
  font: '11px system-ui, "Liberation Sans", sans-serif',
  grid: { stroke: "#e0e5ea", width: 1 },
  ticks: { show: false },
  gap: 4,
};

/** @param {number[]} ticks */
function withEqualDecimals(ticks) {
  const decimals = Math.max(0, ...ticks.map((tick) => String(Number(tick.toFixed(6))).split(".")[1]?.length ?? 0));
  return ticks.map((tick) => fixed(tick, decimals));
}

/** A run's voltage: the mean as a line, in a band from least to greatest, so that no spike hides. */
export class VoltagePlot {
  /** @type {uPlot | null} */
  #plot = null;
  #container;
  #runId = 0;
  #samples = 0;
  #timeUnit = "s";
  #dueAtMs = 0;

  /** @param {HTMLElement} container */
  constructor(container) {
    this.#container = container;
  }

  /** @param {import("./api.js").Run | null} run */
  show(run) {
    if ((run?.id ?? 0) !== this.#runId) {
      this.clear();
      this.#runId = run?.id ?? 0;
    }
    if (this.#plot && this.#plot.width !== this.#container.clientWidth) {
      this.#plot.setSize({ width: this.#container.clientWidth, height: HEIGHT_PX });
    }
    if (run && run.samples !== this.#samples && performance.now() >= this.#dueAtMs && this.#isNearView()) {
      this.#refresh(run);
    }
  }

  clear() {
    this.#plot?.destroy();
    this.#plot = null;
    this.#runId = 0;
    this.#samples = 0;
  }

  #isNearView() {
    const { top, bottom } = this.#container.getBoundingClientRect();
    return bottom > -innerHeight && top < 2 * innerHeight;
  }

  /** @param {import("./api.js").Run} run */
  async #refresh(run) {
    const askedAtMs = performance.now();
    this.#dueAtMs = Infinity;
    // A failed request is tried again when due; the rack's own poll reports a lost connection.
    const trace = await fetchTrace(run.id, BUCKETS).catch(() => null);
    // A long run's trace is dear and changes little, so the slower the answer, the longer the wait.
    this.#dueAtMs = askedAtMs + Math.max(REFRESH_MS, 20 * (performance.now() - askedAtMs));
    if (trace && run.id === this.#runId) {
      this.#samples = run.samples;
      const [unit, lengthS] = timeUnit(trace.time_s.at(-1) ?? 0);
      this.#timeUnit = unit;
      this.#plot ??= new uPlot(this.#options(), [[], [], [], []], this.#container);
      const { max, min, mean } = trace.voltage_v;
      this.#plot.setData([trace.time_s.map((timeS) => timeS / lengthS), max, min, mean]);
    }
  }

  /** @returns {uPlot.Options} */
  #options() {
    const edge = { stroke: "#7cc4ba", width: 1, points: { show: false } };
    return {
      width: this.#container.clientWidth,
      height: HEIGHT_PX,
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false },
        y: {
          range: (_, least, greatest) => {
            const marginV = 0.06 * Math.max(SMALLEST_SPAN_V, greatest - least);
            return [least - marginV, greatest + marginV];
          },
        },
      },
      series: [{}, edge, edge, { stroke: "#0f766e", width: 1.6, points: { show: false } }],
      bands: [{ series: [1, 2], fill: "#7cc4ba" }],
      axes: [
        { ...AXIS, size: 20, values: (_, ticks) => ticks.map((tick) => `${tick} ${this.#timeUnit}`) },
        { ...AXIS, size: 40, space: 18, values: (_, ticks) => withEqualDecimals(ticks) },
      ],
    };
  }
}
