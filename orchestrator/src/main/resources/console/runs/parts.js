import { get, send } from "../farm/http.js";
import { SpectrumPanel } from "../spectra/panel.js";
import { button, command, linkButton } from "../ui/button.js";
import { h, redraw } from "../ui/dom.js";
import { NONE, counted, duration, fixed, moment, sentence, words } from "../ui/format.js";
import { card, empty, facts } from "../ui/layout.js";
import { measure, resultText } from "../ui/measures.js";
import { table } from "../ui/table.js";
import { tell } from "../ui/toast.js";
import { slowPart } from "./slow-part.js";

/**
 * @import { Run } from "../farm/types.js"
 * @import { Part } from "./page.js"
 */

const HEADLINES = ["capacity_ah", "soh_pct", "energy_wh", "coulombic_efficiency", "energy_efficiency", "soc_pct"];

/** @returns {Part} */
export function resultsPart() {
  const element = h("div");
  const rank = (/** @type {string} */ name) => (HEADLINES.includes(name) ? HEADLINES.indexOf(name) : HEADLINES.length);
  const draw = (/** @type {Run} */ run) => {
    const results = Object.entries(run.indicators).flatMap(([name, result]) => (result ? { name, ...result } : []))
      .sort((one, other) => rank(one.name) - rank(other.name) || one.name.localeCompare(other.name));
    const again = async () => tell(`${counted((await send("POST", `runs/${run.id}/recompute`)).jobs, "analysis job")} queued.`);
    return card("Latest of each result", results.length === 0
      ? empty("run", "No results yet", "Results appear as steps end. A capacity needs a full charge and then a full discharge.")
      : table(results, [
        ["Result", ({ name, value }) => measure(name, value).label],
        ["Value ± one standard deviation", (result) => h("strong", resultText(result.name, result)), "number"],
        ["Step", (result) => result.step_count, "number"],
        ["Method", (result) => h("span.muted", sentence(result.method)), "prose"],
      ]),
    [run.analysis_pending > 0 && h("small", `${counted(run.analysis_pending, "job")} waiting`), command("Analyse again", again, { icon: "again", kind: "small" })]);
  };
  return { element, update: async (run) => redraw(element, [run.indicators, run.analysis_pending], () => draw(run)) };
}

export function stepsPart() {
  return slowPart((run) => get(`runs/${run.id}/tables/steps`), (/** @type {{steps: Record<string, any>[]}} */ { steps }) =>
    h("div.card", steps.length === 0 ? empty("regime", "No steps yet", "They are listed here once the run has started.") : table(steps, [
      ["Step", (step) => step.step_count, "number"],
      ["Cycle", (step) => step.cycle, "number"],
      ["Instruction", (step) => step.text],
      ["Started", (step) => moment(step.started_at)],
      ["Lasted", (step) => duration(step.duration_s), "number"],
      ["Ended by", (step) => words(step.ended_by ?? NONE)],
      ["End / V", (step) => fixed(step.end_voltage_v, 4), "number"],
      ["In / Ah", (step) => fixed(step.charge_ah, 4), "number"],
      ["Out / Ah", (step) => fixed(step.discharge_ah, 4), "number"],
      ["Hottest / °C", (step) => fixed(step.max_temperature_c, 1), "number"],
    ])));
}

export function regimePart() {
  const load = async (/** @type {Run} */ { id }) => {
    const [{ regime }, { certificates }] = await Promise.all([get(`runs/${id}/regime`), get(`runs/${id}/calibrations`)]);
    return { id, regime, certificates: /** @type {Record<string, any>[]} */ (certificates) };
  };
  return slowPart(load, ({ id, regime, certificates }) => [
    card("The regime as it was run", [
      h("pre", regime.text),
      Object.keys(regime.parameters ?? {}).length > 0 && facts(Object.entries(regime.parameters)),
      Object.entries(regime.files ?? {}).map(([name, text]) => h("details", h("summary", name), h("pre", text))),
    ], linkButton("Open in the editor", `#/regimes/new?run=${id}`, { icon: "edit", kind: "small" })),
    card("Calibration", certificates.length === 0 ? h("p.muted", "No calibration certificate is on record for this run.") : table(certificates, [
      ["Channel", (certificate) => `${certificate.channel}, unit ${certificate.unit}`],
      ["Version", (certificate) => certificate.version],
      ["Calibrated", (certificate) => moment(certificate.calibrated_at)],
      ["Against", (certificate) => certificate.reference, "prose"],
    ])),
  ]);
}

/** @returns {Part} */
export function spectrumPart() {
  const panel = new SpectrumPanel();
  const turner = h("div.actions");
  /** @type {number[]} the steps that the visitor has gone back through */
  const back = [];
  let shownFor = "";
  const show = async (/** @type {Run} */ run) => {
    const step = back.at(-1) ?? run.spectrum?.step_count;
    const spectrum = await panel.show(step === undefined ? null : { run: run.id, step_count: step });
    const earlier = spectrum?.previous_step_count;
    redraw(turner, [step, earlier, back.length], () => (earlier || back.length > 0) && [
      h("span.muted", `Spectrum of step ${step}`),
      earlier && button("Earlier", () => back.push(earlier) && show(run), { icon: "left", kind: "small" }),
      back.length > 0 && button("Later", () => back.pop() && show(run), { icon: "right", kind: "small" }),
    ]);
  };
  return {
    element: h("div.stack", turner, panel.element),
    async update(run) {
      if (JSON.stringify(run.spectrum) !== shownFor) {
        await show(run);
        shownFor = JSON.stringify(run.spectrum);
      }
    },
  };
}
