import { exportButton } from "../farm/download.js";
import { get, send } from "../farm/http.js";
import { channelNamed } from "../farm/live.js";
import { commandButton } from "../rack/commands.js";
import { liveStats } from "../rack/live-stats.js";
import { badge, lookOf } from "../ui/badge.js";
import { command } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h, redraw } from "../ui/dom.js";
import { counted, duration, moment, quantity, sentence, whole } from "../ui/format.js";
import { callout, dotted, pageHead, stats, tabs } from "../ui/layout.js";
import { cellLink } from "../ui/links.js";
import { resultText } from "../ui/measures.js";
import { cyclesPart } from "./cycles.js";
import { regimePart, resultsPart, spectrumPart, stepsPart } from "./parts.js";
import { Timeline } from "./timeline.js";

/**
 * @import { Run } from "../farm/types.js"
 * @import { View } from "../shell/view.js"
 * @typedef {{element: HTMLElement, update: (run: Run) => Promise<unknown>}} Part
 */

/** @type {Record<string, [string, (view: View, run: Run) => Part]>} */
const PARTS = {
  samples: ["Samples", (view, run) => new Timeline(view, run)],
  cycles: ["Cycles", cyclesPart],
  spectrum: ["Impedance", spectrumPart],
  results: ["Results", resultsPart],
  steps: ["Steps", stepsPart],
  regime: ["Regime", regimePart],
};

/** @param {View} view */
export async function runPage(view) {
  const [id, wantedPart] = view.names;
  /** @type {Run} */
  let run = await get(`runs/${id}`);
  const [partLinks, makePart] = tabs(`#/runs/${id}`, PARTS, wantedPart || (run.samples === 0 && run.spectrum ? "spectrum" : ""));
  const part = makePart(view, run);
  const [head, notices, figures] = [h("div"), h("div.stack.tight"), h("div")];

  const draw = () => {
    const channel = channelNamed(run.channel);
    const live = channel?.live?.run?.id === run.id ? channel : null;
    // The channel's own word is newer than the database's.
    const state = live && !run.ended_at && ["running", "paused"].includes(live.state) ? live.state : run.state;
    const latched = channel?.state === "tripped" && channel.run?.id === run.id ? channel : null;
    const lost = !run.ended_at && channel?.state === "offline";
    redraw(head, [state, run.channel, run.started_at, lost], () => pageHead(`Run ${run.id}`, {
      parent: ["Runs", "#/runs"],
      status: badge(state),
      about: dotted(run.regime, cellLink(run.cell), run.cell_type, run.channel, run.started_at && `started ${moment(run.started_at)}`),
      actions: [steering(run, state, lost, view), exportButton(exports(run))],
    }));
    redraw(notices, [state, run.reason, run.analysis_failures, latched?.reason], () => [
      latched
        ? callout("danger", [h("strong", `${latched.name} tripped`), ` · ${sentence(latched.reason)}`], commandButton([latched.name], "clear", "small"))
        : run.reason && state !== "running" && callout(lookOf(state).tone, sentence(run.reason)),
      run.analysis_failures.map((failure) => callout("caution", `Analysis failed: ${failure}`)),
    ]);
    redraw(figures, live ?? run, () => (live ? liveStats(live, true) : totals(run)));
  };

  view.show(`Run ${id}`, head, notices, figures, partLinks, part.element);
  view.watchRack(draw);
  await view.keepFresh(run.ended_at && run.analysis_pending === 0 ? 10_000 : 1000, async () => {
    run = await get(`runs/${id}`);
    draw();
    await part.update(run);
  });
}

/**
 * @param {Run} run
 * @param {string} state
 * @param {boolean} lost
 * @param {View} view
 */
function steering({ id, ended_at: endedAt }, state, lost, view) {
  const order = (/** @type {string} */ verb) => async () => {
    await send("POST", `runs/${id}/${verb}`);
    view.refresh();
  };
  const confirm = (/** @type {string} */ title, /** @type {string} */ text, /** @type {string} */ verb) => () =>
    ask(title, h("p", text), sentence(verb), order(verb), { danger: true });
  return !endedAt && [
    state === "running" && command("Pause", order("pause"), { icon: "pause" }),
    state === "paused" && command("Resume", order("resume"), { icon: "play", kind: "primary" }),
    state === "running" && command("Skip step", confirm("Skip this step?", "It ends now, and the next one begins.", "skip"), { icon: "skip" }),
    command("Stop", confirm(`Stop run ${id}?`, "A stopped run keeps its data but cannot be resumed.", "stop"), { icon: "stop" }),
    lost && command("Abandon", confirm(`Abandon run ${id}?`,
      "Only for an agent that is gone for good. This halts nothing: if the agent still runs, so does the test.", "abandon"), { icon: "cross" }),
  ];
}

/** @param {Run} run */
function totals(run) {
  const { capacity_ah: capacity, soh_pct: health } = run.indicators;
  return stats([
    capacity && ["Capacity", resultText("capacity_ah", capacity)],
    health && ["State of health", resultText("soh_pct", health), "of the rated capacity"],
    ["Charged", quantity(run.charge_ah, 3, "Ah"), quantity(run.charge_wh, 2, "Wh")],
    ["Discharged", quantity(run.discharge_ah, 3, "Ah"), quantity(run.discharge_wh, 2, "Wh")],
    ["Test time", duration(run.test_time_s)],
    ["Samples", whole(run.samples), run.gaps === 0 ? "no gaps" : counted(run.gaps, "gap")],
  ]);
}

/** @param {Run} run */
function exports({ id, cell }) {
  return [
    ["Samples", "Every sample, as CSV in the Battery Data Format", "export.bdf.csv", `${cell}.bdf.csv`],
    ["Metadata", "The cell, channel, calibration, regime and gaps, as JSON", "export.bdf.metadata.json", `${cell}.bdf.metadata.json`],
    ["Workbook", "Cycles, steps, results, peaks and SoC, for Excel", "tables/all.xlsx", `run-${id}.xlsx`],
    ["Cycles", "One row a cycle, as CSV", "tables/cycles.csv", `run-${id}-cycles.csv`],
  ].map(([title, about, path, fileName]) => ({ title, about, path: `runs/${id}/${path}`, fileName }));
}
