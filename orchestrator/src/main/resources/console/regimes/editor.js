import { cellTypes } from "../cells/types.js";
import { at, get, send } from "../farm/http.js";
import { channels } from "../farm/live.js";
import { attachments } from "../ui/attachments.js";
import { badge } from "../ui/badge.js";
import { command } from "../ui/button.js";
import { CodeEditor } from "../ui/code-editor.js";
import { ask } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { debounced, field, input, select } from "../ui/form.js";
import { counted, moment } from "../ui/format.js";
import { card, pageHead } from "../ui/layout.js";
import { tell } from "../ui/toast.js";
import { forecastPlots, forecastStats, parameterFields } from "./dry-run.js";
import { showStart } from "./start-dialog.js";

/**
 * @import { CellType, Regime } from "../farm/types.js"
 * @import { View } from "../shell/view.js"
 * @typedef {{entry: Regime | null, text: string, files: Record<string, string>, parameters: Record<string, string>}} Draft
 */

const TEMPLATE = `name: my-regime
description: Three cycles at half the rated current.
steps:
  - repeat: 3
    steps:
      - Charge at 0.5C until \${cell.charge_voltage}
      - Hold at \${cell.charge_voltage} until C/20
      - Rest for 20 minutes
      - Discharge at 0.5C until \${cell.cutoff_voltage}
      - Rest for 20 minutes
  - Go to 30 % SoC at 0.5C
`;
const PHRASES = `Charge at 2 A for 1 h 30 min or until 4.1 V
Hold at 4.1 V limited to 0.5C until C/20
Discharge at 20 W until 3 V (log every 10 s)
Rest for 2 hours or until dV/dt below 1 mV/h
Go to 50 % SoC at 0.5C
Pulse charge at 1C for 1 s, then rest for 25 ms, 100 times
{include: check-up}`;

/**
 * @param {View} view
 * @returns {Promise<Draft>}
 */
async function draftOf({ names: [name], query }) {
  const run = query.get("run");
  const found = name ? await get(at`regimes/${name}`) : run ? (await get(at`runs/${run}/regime`)).regime : { text: TEMPLATE };
  return { entry: name ? found : null, text: found.text, files: found.files ?? {}, parameters: name ? {} : (found.parameters ?? {}) };
}

/** @param {View} view */
export async function editorPage(view) {
  const [draft, types] = await Promise.all([draftOf(view), cellTypes()]);
  const { entry, files, parameters } = draft;
  const changed = debounced(() => view.attempt(check), 400);
  const editor = new CodeEditor("Regime", draft.text, changed);
  const type = select(types.map(({ name }) => name), likelyType(types, entry), { onchange: changed });
  const soc = input({ type: "number", min: 0, max: 100, step: "any", value: 50, oninput: changed });
  const [verdict, result] = [h("span.verdict"), h("div.stack")];
  const file = () => ({ file_name: entry?.name ?? "regime", text: editor.text, files });
  let [saved, checks] = [JSON.stringify(file()), 0];
  view.hasUnsaved = () => JSON.stringify(file()) !== saved;

  async function check() {
    const turn = ++checks;
    fill(verdict, badge("waiting", "Checking"));
    const initialSoc = Math.max(0, Math.min(1, Number(soc.value) / 100));
    /** @type {import("./dry-run.js").Forecast} */
    const forecast = await send("POST", "regimes/check", { regime: file(), parameters, cell_type: type.value, initial_soc: initialSoc, trace: true });
    if (turn === checks) {
      editor.mark(forecast.problems, forecast.warnings);
      fill(verdict, forecast.valid ? badge("valid", "Within the limits") : badge("invalid", counted(forecast.problems.length, "problem")));
      fill(result, forecast.valid && forecastStats(forecast), forecast.trace?.time_s.length
        ? [!forecast.valid && h("small", "Up to the first problem:"), forecastPlots(forecast.trace)]
        : h("p.muted", "The plot appears when the regime can be read."));
    }
  }

  const save = async (/** @type {string} */ name, /** @type {number} */ revision) => {
    const sent = file();
    const stored = await send("PUT", at`regimes/${name}`, { text: sent.text, files, revision });
    saved = JSON.stringify(sent);
    tell(`Saved ${name}.`);
    if (entry?.name === name) {
      entry.revision = stored.revision;
    } else {
      location.hash = at`#/regimes/library/${name}`;
    }
  };
  const own = entry && !entry.built_in ? entry : null;
  const title = entry?.name ?? "New regime";
  view.show(title,
    pageHead(title, {
      parent: ["Regimes", "#/regimes"],
      about: own ? `Saved ${moment(own.saved_at)} by ${own.saved_by}` : entry && "Built in. Change it freely, and save a copy.",
      actions: [
        own && command("Delete", () => askToDelete(own.name, view), { icon: "bin", kind: "quiet" }),
        command(entry ? "Save a copy" : "Save", () => askName(editor.text, entry, (name) => save(name, 0))),
        own && command("Save", () => save(own.name, own.revision ?? 0)),
        command("Start", () => showStart({ file: file(), parameters }), { icon: "play", kind: "primary" }),
      ],
    }),
    h("div.columns.top",
      card("Steps", [editor.element, h("details", h("summary", "What a step can say"), h("pre", PHRASES)), attachments(editor, files, changed)]),
      card("Dry run", [
        h("div.fields", field("Cell type", type), field("SoC at the start / %", soc), parameterFields(entry?.parameters ?? given(parameters), parameters, changed)),
        result,
      ], verdict)));
  await view.attempt(check);
}

/** @param {Record<string, string>} parameters */
function given(parameters) {
  return Object.keys(parameters).map((name) => ({ name, default_value: "", description: "" }));
}

/**
 * A type that is on the rack, if the regime suits one.
 * @param {CellType[]} types
 * @param {Regime | null} entry
 */
function likelyType(types, entry) {
  const wanted = entry?.chemistries.map((chemistry) => chemistry.replace("-", "_")) ?? [];
  const suited = types.filter((type) => wanted.length === 0 || wanted.includes(type.chemistry));
  return (suited.find((type) => channels().some((channel) => channel.cell_type === type.name)) ?? suited[0])?.name;
}

/**
 * @param {string} text
 * @param {Regime | null} copied
 * @param {(name: string) => Promise<void>} save
 */
function askName(text, copied, save) {
  const written = /^name: *(.*)$/m.exec(text)?.[1].trim() ?? "";
  const name = input({ name: "name", required: true, maxlength: 100, value: written === copied?.name ? `${written} copy` : written });
  ask("Save to the library", field("Name", name, "Everyone on this farm can then start it."), "Save", () => save(name.value.trim()));
}

/**
 * @param {string} name
 * @param {View} view
 */
function askToDelete(name, view) {
  ask(`Delete ${name}?`, h("p", "It leaves the library. Its runs keep their own copy."), "Delete", async () => {
    await send("DELETE", at`regimes/${name}`);
    view.hasUnsaved = () => false;
    location.hash = "#/regimes";
  }, { danger: true });
}
