import { pointsOf } from "../cells/spectra.js";
import { at, get } from "../farm/http.js";
import { Chart } from "../plot/chart.js";
import { envelope } from "../runs/envelope.js";
import { nyquistPlot, ohmUnit } from "../spectra/plots.js";
import { h, redraw, setText } from "../ui/dom.js";
import { resultText } from "../ui/measures.js";

/** @import { Channel, Point, Run, Trace } from "../farm/types.js" */

const REFRESH_MS = 2000;
/** The worker may still be at a run that has just ended. */
const SETTLED_REFRESH_MS = 30_000;
const BUCKETS = 240;
const HEIGHT_PX = 96;
const RESULTS = { capacity_ah: "Capacity", soh_pct: "State of health" };

/** @param {string} cell */
async function latestSpectrum(cell) {
  const [latest] = (await get(at`cells/${cell}/spectra`, { limit: 1 })).spectra;
  return latest ? { run: latest.run, points: await pointsOf(latest) } : null;
}

/** The lower half of a detailed tile: its run's voltage, spectrum and results. */
export class TilePlots {
  #voltage = new Chart();
  #nyquist = new Chart();
  #nyquistCaption = h("figcaption");
  #results = h("dl.results");
  element = h("div.details",
    h("figure.voltage-plot.envelope", h("figcaption", "Voltage / V"), this.#voltage.element),
    h("figure.nyquist-plot", this.#nyquistCaption, this.#nyquist.element),
    this.#results);
  /** @type {{run: number, points: Point[]} | null} the cell's latest spectrum, for a run that has none */
  #earlier = null;
  #runId = 0;
  #runState = "";
  #samples = -1;
  #dueAtMs = 0;
  #asking = false;

  constructor() {
    this.#showTrace(null);
    this.#showRun(null);
  }

  /** @param {Channel} channel */
  follow({ run }) {
    if ((run?.id ?? 0) !== this.#runId) {
      [this.#runId, this.#samples, this.#runState, this.#earlier] = [run?.id ?? 0, -1, "", null];
      this.#showTrace(null);
      this.#showRun(null);
    }
    if (run && !this.#asking && !document.hidden && (run.state !== this.#runState || performance.now() >= this.#dueAtMs)) {
      this.#runState = run.state;
      this.#refresh(run.id);
    }
  }

  /** @param {number} runId */
  async #refresh(runId) {
    const askedAtMs = performance.now();
    let pauseMs = REFRESH_MS;
    this.#asking = true;
    try {
      /** @type {Run} */
      const run = await get(`runs/${runId}`);
      const trace = run.samples === this.#samples ? null : await get(`runs/${runId}/trace`, { buckets: BUCKETS });
      const earlier = this.#samples < 0 && run.points.length === 0 ? await latestSpectrum(run.cell) : this.#earlier;
      if (runId === this.#runId) {
        this.#earlier = earlier;
        this.#samples = run.samples;
        this.#showRun(run);
        if (trace) {
          this.#showTrace(trace);
        }
      }
      pauseMs = run.ended_at && run.analysis_pending === 0 && !trace ? SETTLED_REFRESH_MS : REFRESH_MS;
    } catch {
      // It is tried again when due, and the top bar reports a lost connection.
    }
    // A long run's trace is dear and changes little, so the slower the answer, the longer the wait.
    this.#dueAtMs = performance.now() + Math.max(pauseMs, Math.min(SETTLED_REFRESH_MS, 5 * (performance.now() - askedAtMs)));
    this.#asking = false;
  }

  #isLoading() {
    return this.#runId !== 0 && this.#samples < 0;
  }

  /** @param {Trace | null} trace */
  #showTrace(trace) {
    this.#voltage.show({
      title: "Voltage over test time",
      x: { kind: "time" },
      y: { leastSpan: 0.01 },
      series: trace ? [envelope(trace, "voltage_v", [], 0)] : [],
      heightPx: HEIGHT_PX,
      small: true,
      empty: this.#isLoading() ? "…" : "No samples yet",
    });
  }

  /** @param {Run | null} run */
  #showRun(run) {
    const earlier = run?.points.length ? null : this.#earlier;
    const spectra = [{ points: earlier?.points ?? run?.points ?? [], colour: 1 }];
    setText(this.#nyquistCaption, `Nyquist${earlier ? ` of run ${earlier.run}` : ""}: −Im Z over Re Z / ${ohmUnit(spectra)[0]}`);
    this.#nyquist.show({ ...nyquistPlot(spectra), ...(this.#isLoading() && { empty: "…" }), heightPx: HEIGHT_PX, small: true });
    redraw(this.#results, run?.indicators ?? null, () => Object.entries(RESULTS).map(([name, label]) =>
      h("div", { title: run?.indicators[name]?.method }, h("dt", label), h("dd", resultText(name, run?.indicators[name])))));
  }
}
