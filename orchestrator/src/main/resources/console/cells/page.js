import { exportButton } from "../farm/download.js";
import { at, get } from "../farm/http.js";
import { channels } from "../farm/live.js";
import { mayChange } from "../farm/session.js";
import { showChannel } from "../rack/channel-dialog.js";
import { shownState } from "../rack/state.js";
import { showStart } from "../regimes/start-dialog.js";
import { cycleCards } from "../runs/cycles.js";
import { runsTable } from "../runs/list.js";
import { badge } from "../ui/badge.js";
import { button, command, linkButton } from "../ui/button.js";
import { h, redraw } from "../ui/dom.js";
import { day, measured, sentence, significant } from "../ui/format.js";
import { callout, dotted, empty, pageHead, stats, tabs } from "../ui/layout.js";
import { measure, resultText } from "../ui/measures.js";
import { PagedList } from "../ui/paged.js";
import { lifeText } from "./health.js";
import { lifePart } from "./life.js";
import { showLoad } from "./load-dialog.js";
import { spectraPart } from "./spectra.js";
import { typeSummary } from "./types.js";

/**
 * @import { View } from "../shell/view.js"
 *
 * @typedef {object} CellState
 * @property {string} cell
 * @property {import("../farm/types.js").CellType} cell_type
 * @property {import("./health.js").Measurement[]} health
 * @property {import("./health.js").Life[]} life
 * @property {{soc_pct: number, sigma_pct: number}[]} soc
 * @property {{measured_at: string, warning: string}[]} warnings
 * @property {{target: string, value: number, low: number, high: number, out_of_range: boolean}[]} predictions
 */

/** @type {Record<string, [string, (view: View, state: CellState) => HTMLElement]>} */
const PARTS = {
  life: ["Life", lifePart],
  impedance: ["Impedance", spectraPart],
  cycles: ["Cycles", (view, { cell }) => view.follow(30_000, () => get(at`cells/${cell}/tables/cycles`), ({ cycles }) => cycleCards(cycles, "cell_cycle"))],
  runs: ["Runs", runsPart],
};

/** @param {View} view */
export async function cellPage(view) {
  const [id, wantedPart] = view.names;
  const [partLinks, makePart] = tabs(at`#/cells/${id}`, PARTS, wantedPart);
  /** @type {CellState} */
  const state = await get(at`cells/${id}/state`);
  const head = h("div");
  view.watchRack(() => {
    const channel = channels().find((candidate) => candidate.cell === id);
    redraw(head, channel ? [channel.name, shownState(channel)] : null, () => pageHead(id, {
      parent: ["Cells", "#/cells"],
      status: channel && badge(shownState(channel)),
      about: dotted(state.cell_type.name, typeSummary(state.cell_type), channel ? `in ${channel.name}` : "off the rack"),
      actions: [
        linkButton("Compare", at`#/compare?cell=${id}`, { icon: "compare" }),
        mayChange() && linkButton("Import", at`#/import?cell=${id}`, { icon: "upload" }),
        exportButton(exports(id)),
        channel ? button(channel.name, () => showChannel(channel.name), { icon: "rack" }) : command("Load", () => showLoad({ cell: id }), { icon: "rack" }),
        command("Start a test", () => showStart({ cells: [id], started: view.refresh }), { icon: "play", kind: "primary" }),
      ],
    }));
  });
  const summary = view.follow(10_000, async () => Object.assign(state, await get(at`cells/${id}/state`)), figures);
  view.show(id, head, summary, partLinks, makePart(view, state));
}

/** @param {CellState} state */
function figures({ cell_type: type, health, life, soc, warnings, predictions }) {
  const capacity = health.find((row) => row.name === (life.at(0)?.basis ?? "capacity_ah"));
  const resistance = health.find((row) => row.name.endsWith("_ohm")) ?? health.find((row) => row.name.endsWith(".R0"));
  const ofRated = (/** @type {number} */ chargeAh) => (100 * chargeAh) / type.capacity_ah;
  const predicted = predictions.at(-1);
  return [
    warnings.map((row) => callout("caution", `${day(row.measured_at)}: ${sentence(row.warning)}`)),
    stats([
      ["Capacity", resultText("capacity_ah", capacity), capacity && day(capacity.measured_at)],
      ["State of health", capacity ? measured(ofRated(capacity.value), ofRated(capacity.sigma), "%") : "–", "of the rated capacity"],
      resistance && [resistance.name.endsWith(".R0") ? "Series resistance" : measure(resistance.name, 1).label, resultText("resistance_ohm", resistance), day(resistance.measured_at)],
      soc[0] && ["State of charge", measured(soc[0].soc_pct, soc[0].sigma_pct, "%"), "when last tested"],
      predicted && [`${measure(predicted.target, 1).label}, predicted`, significant(predicted.value, 3),
        predicted.out_of_range ? "outside what the model knows" : `90 % interval: ${significant(predicted.low, 3)} to ${significant(predicted.high, 3)}`],
      ["End of life", ...lifeText(life.at(0))],
    ]),
  ];
}

/**
 * @param {View} view
 * @param {CellState} state
 */
function runsPart(view, { cell }) {
  /** @type {PagedList<import("../farm/types.js").Run>} */
  const list = new PagedList("runs", "runs", (runs) =>
    (runs.length > 0 ? runsTable(runs, false) : empty("run", "No runs yet", "Start a test on this cell, or import a file of an earlier one.")), { cell });
  view.keepFresh(5000, () => list.refresh());
  return h("div.card", list.element);
}

/** @param {string} id */
function exports(id) {
  return [
    ["Workbook", "Cycles, measurements, forecast and warnings, for Excel", "all.xlsx"],
    ["Measurements", "Capacities, resistances and fitted parameters over life, as CSV", "health.csv"],
    ["Cycles", "One row a cycle over all runs, as CSV", "cycles.csv"],
  ].map(([title, about, file]) => ({ title, about, path: at`cells/${id}/tables/${file}`, fileName: `${id}-${file}` }));
}
