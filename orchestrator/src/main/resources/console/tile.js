import { find, html, setText } from "./dom.js";
import { decimalsFor, duration, quantity } from "./format.js";
import { drawNyquist } from "./nyquist.js";
import { VoltagePlot } from "./voltage-plot.js";

/** @import { Channel, Run } from "./api.js" */

/** @type {Record<string, string | undefined>} */
const SYMBOLS = { running: "▶", paused: "❚❚", finished: "✓", stopped: "■", idle: "○", queued: "…", assigned: "…" };

const RESULTS = [
  { name: "capacity_ah", label: "Capacity", unit: "Ah", factor: 1 },
  { name: "soh_pct", label: "SoH", unit: "%", factor: 1 },
  { name: "coulombic_efficiency", label: "Ah efficiency", unit: "%", factor: 100 },
  { name: "energy_wh", label: "Energy", unit: "Wh", factor: 1 },
  { name: "soc_pct", label: "Analysed SoC", unit: "%", factor: 1 },
  { name: "energy_efficiency", label: "Wh efficiency", unit: "%", factor: 100 },
];

/**
 * An idle channel shows how its run ended, unless that was a trip which has since been cleared.
 * @param {Channel} channel
 */
export function shownState({ state, run }) {
  return state === "idle" && run && ["finished", "stopped", "failed", "queued"].includes(run.state) ? run.state : state;
}

/** @param {string} text */
function capitalised(text) {
  // Only a plain word: a name or an address keeps its spelling.
  return text.replace(/^[a-z](?=[a-z]*( |$))/, (letter) => letter.toUpperCase());
}

/** @param {Channel} channel */
function notices({ name, state, reason, stale, live, run }) {
  return [
    capitalised(reason || (run?.reason ?? "")),
    state === "tripped" && `When the cell is safe: cellfarm clear ${name}`,
    stale && live && `Last heard ${duration(live.age_s)} ago`,
    run?.gaps && `${run.gaps} ${run.gaps === 1 ? "gap" : "gaps"} in the samples`,
    ...(run?.analysis_failures ?? []).map((failure) => `Analysis failed: ${failure}`),
    ...(run?.spectrum?.warnings ?? []),
  ].filter(Boolean).join("\n");
}

/** @param {Channel} channel */
function stepText({ cell, live, run }) {
  if (live?.run) {
    return `${live.run.step_count}/${live.run.step_total} · ${live.run.step}`;
  }
  if (run) {
    return `${run.samples.toLocaleString("en")} samples`;
  }
  return cell === null ? "Load a cell with: cellfarm cell load" : "Start a run with: cellfarm submit";
}

/** @param {Run | null} run */
function resultItems(run) {
  return RESULTS.map(({ name, label, unit, factor }) => {
    const indicator = run?.indicators[name];
    if (!indicator) {
      return html("div", html("dt", label), html("dd", "–"));
    }
    const decimals = decimalsFor(indicator.sigma * factor);
    const sigma = html("small", `± ${quantity(indicator.sigma * factor, decimals, unit)}`);
    const item = html("div", html("dt", label), html("dd", `${quantity(indicator.value * factor, decimals, unit)} `, sigma));
    item.title = `± one standard deviation. Method: ${indicator.method}`;
    return item;
  });
}

/** One channel of the rack. */
export class Tile {
  element = /** @type {HTMLElement} */ (find(".tile", /** @type {HTMLTemplateElement} */ (find("#tile")).content).cloneNode(true));
  #voltagePlot = new VoltagePlot(find(".voltage-plot", this.element));
  #shownResults = "";

  /** @param {Channel} channel */
  show(channel) {
    const { live, run } = channel;
    const state = shownState(channel);
    this.element.dataset.state = state;
    this.element.classList.toggle("stale", channel.stale);
    const texts = {
      ".channel": channel.name,
      ".cell": channel.cell ?? "No cell",
      ".cell-type": channel.cell_type ?? "",
      ".state": `${SYMBOLS[state] ?? "⚠"} ${capitalised(state)}`,
      ".notice": notices(channel),
      ".voltage": quantity(live?.voltage_v, 4, "V"),
      ".current": quantity(live?.current_a, 3, "A"),
      ".temperature": quantity(live?.temperature_c, 1, "°C"),
      ".soc": quantity(live?.run?.soc_pct ?? run?.soc_pct, 0, "%"),
      ".step": stepText(channel),
      ".run-name": run ? `Run ${run.id} · ${run.regime}` : "",
    };
    Object.entries(texts).forEach(([selector, text]) => setText(find(selector, this.element), text));
    this.element.querySelectorAll(".readings dd").forEach((reading) => reading.classList.toggle("unknown", reading.textContent === "–"));
    find(".step", this.element).title = texts[".step"];
    const done = live?.run ? (live.run.step_count - 1) / Math.max(1, live.run.step_total) : Number(run?.state === "finished");
    find("progress", this.element).setAttribute("value", String(done));
    this.#voltagePlot.show(run);
    this.#showResults(run);
  }

  remove() {
    this.#voltagePlot.clear();
    this.element.remove();
  }

  /** @param {Run | null} run */
  #showResults(run) {
    const plot = find(".nyquist-plot", this.element);
    const results = JSON.stringify([run?.indicators, run?.points, plot.clientWidth]);
    if (results !== this.#shownResults) {
      this.#shownResults = results;
      find(".results", this.element).replaceChildren(...resultItems(run));
      drawNyquist(plot, find(".nyquist-caption", this.element), run?.points ?? []);
    }
  }
}
