import { at, get, send } from "../farm/http.js";
import { awaitRack } from "../farm/live.js";
import { ask } from "../ui/dialog.js";
import { fill, h, setText } from "../ui/dom.js";
import { debounced, field, input } from "../ui/form.js";
import { counted, sentence } from "../ui/format.js";
import { callout } from "../ui/layout.js";
import { messageOf, tell } from "../ui/toast.js";
import { cellChoice } from "./cell-choice.js";
import { byName, forecastStats, parameterFields } from "./dry-run.js";

/**
 * @import { Regime } from "../farm/types.js"
 * @typedef {{file_name: string, text: string, files?: Record<string, string>}} RegimeFile
 */

const USUAL_REGIME = "check-up";
const MOST_REFUSALS_SHOWN = 5;

/**
 * Starts one regime on any number of cells, after showing what it will do.
 * @param {{cells?: string[], regime?: string, file?: RegimeFile, parameters?: Record<string, string>, started?: () => unknown}} given
 *   `regime` is of the library; `file` is a regime that is not saved
 */
export async function showStart({ cells: asked, regime, file, parameters: givenParameters, started }) {
  /** @type {Regime[]} */
  const library = file ? [] : (await get("regimes")).regimes;
  await awaitRack();
  let parameters = { ...givenParameters };
  let [checks, key] = [0, randomKey()];
  const changed = debounced(check, 300);
  const cells = cellChoice(asked, changed);
  const picker = regimePicker(library, regime ?? USUAL_REGIME);
  const [about, fields, forecast] = [h("span"), h("div.fields"), h("div.stack.tight.forecast", { role: "status" })];
  const soc = input({ type: "number", min: 0, max: 100, step: "any", oninput: changed });
  const priority = input({ type: "number", min: -100, max: 100, placeholder: "0" });
  const entry = () => /** @type {Regime} */ (library.find((each) => each.name === picker.value));
  const request = () => ({ ...(file ? { regime: file } : byName(entry())), parameters, initial_soc: soc.value === "" ? null : Number(soc.value) / 100 });

  async function check() {
    const turn = ++checks;
    const [first] = cells.chosen;
    const content = first === undefined ? null : await tryOn(first, cells.channelOf(first), request()).catch((error) => callout("caution", messageOf(error)));
    if (turn === checks) {
      fill(forecast, content);
    }
  }

  const showRegime = () => {
    setText(about, file ? "" : entry().description);
    fill(fields, !file && parameterFields(entry().parameters, parameters, changed));
    check();
  };
  picker.addEventListener("change", () => {
    parameters = {};
    showRegime();
  });

  const start = async () => {
    if (cells.chosen.size === 0) {
      throw new Error("Tick at least one cell.");
    }
    const body = { ...request(), cells: [...cells.chosen], priority: Number(priority.value) };
    /** @type {{runs: {id: number}[], refused: {cell: string, detail: string}[]}} */
    const { runs, refused } = await send("POST", "runs/batch", body, { "Idempotency-Key": key });
    // The key changes only once the farm has answered, so that a second try after a lost answer starts nothing twice.
    key = randomKey();
    started?.();
    if (refused.length > 0) {
      cells.choose(refused.map(({ cell }) => cell));
      const reasons = refused.slice(0, MOST_REFUSALS_SHOWN).map(({ cell, detail }) => `\n${cell}: ${detail.replace("with --initial-soc", "under “More options”")}`).join("");
      throw new Error(`${runs.length} queued, ${refused.length} refused. Only the refused are still ticked.${reasons}`);
    }
    tell(runs.length === 1 ? `Run ${runs[0].id} is queued.` : `${counted(runs.length, "run")} are queued.`);
  };
  ask("Start a test", [
    file ? h("p", "The regime in the editor, as it now stands.") : field("Regime", picker, about), fields, cells.element,
    h("details", h("summary", "More options"), h("div.fields",
      field("SoC at the start / %", soc, "For the dry run. By default, what the cell's voltage shows."),
      field("Priority", priority, "Of a cell's waiting runs, the highest goes first."))),
    forecast,
  ], "Start", start, { wide: true });
  showRegime();
}

/**
 * @param {Regime[]} library
 * @param {string} chosen
 */
function regimePicker(library, chosen) {
  const group = (/** @type {string} */ label, /** @type {Regime[]} */ regimes) =>
    regimes.length > 0 && h("optgroup", { label }, regimes.map(({ name }) => h("option", { value: name, selected: name === chosen }, name)));
  return h("select", { name: "regime" },
    group("This lab's", library.filter((each) => !each.built_in)), group("Built in", library.filter((each) => each.built_in)));
}

/**
 * @param {string} cell
 * @param {import("../farm/types.js").Channel | undefined} channel
 * @param {{initial_soc: number | null}} request
 */
async function tryOn(cell, channel, request) {
  const type = channel?.cell_type ?? (await get(at`cells/${cell}`)).cell_type;
  const soc = request.initial_soc ?? Math.max(0, Math.min(100, Math.round((channel?.state === "idle" ? channel.live?.soc_pct : null) ?? 50))) / 100;
  /** @type {import("./dry-run.js").Forecast} */
  const forecast = await send("POST", "regimes/check", { ...request, cell_type: type, initial_soc: soc });
  const text = (/** @type {import("../farm/types.js").Problem} */ { line, message }) => (line > 0 ? `Line ${line}: ${message}` : sentence(message));
  return [
    h("span.label", `Dry run for ${cell}, as ${type} from ${Math.round(100 * soc)} % SoC`),
    forecast.valid ? forecastStats(forecast) : callout("danger", forecast.problems.map(text).join("\n")),
    forecast.warnings.length > 0 && callout("caution", forecast.warnings.map(text).join("\n")),
  ];
}

/** crypto.randomUUID is missing on a farm that is served without TLS. */
function randomKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
