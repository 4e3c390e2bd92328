import { at, get, upload, withQuery } from "../farm/http.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { fill, h } from "../ui/dom.js";
import { bytes, counted, sentence } from "../ui/format.js";
import { callout, card, dotted, meter } from "../ui/layout.js";
import { cellLink, runLink } from "../ui/links.js";
import { messageOf } from "../ui/toast.js";
import { namingFields } from "./hints.js";

/**
 * @typedef {{run: number, unchanged: boolean, replaced: number[], format: string, samples: number, spectra: number, warnings: string[]}} Outcome
 * @typedef {() => Promise<Record<string, string>>} Query
 */

const POLL_MS = 400;

/**
 * One file's way into the farm: sent, read, and then its outcome with every warning.
 * @param {File} file
 * @param {Query} queryNow for another try, after the settings have been changed
 */
export function importFile(file, queryNow) {
  const [status, body] = [h("span.status", badge("waiting")), h("div.stack.tight")];
  const element = card(file.name, body, [h("small", bytes(file.size)), status]);
  element.classList.add("transfer");
  element.toggleAttribute("data-sending", true);
  const showProgress = (/** @type {string} */ state, /** @type {number} */ share) => {
    fill(status, badge(state, `${sentence(state)} ${Math.round(100 * share)} %`));
    fill(body, meter(`Progress of ${file.name}`, share));
  };

  /** @param {ReturnType<Query>} asked */
  async function start(asked) {
    try {
      const query = await asked;
      element.toggleAttribute("data-sending", true);
      showProgress("uploading", 0);
      let progress = await upload(withQuery("imports", { ...query, file_name: file.name }), file, (share) => showProgress("uploading", share));
      element.removeAttribute("data-sending");
      while (progress.state === "reading") {
        showProgress("reading", progress.progress);
        await new Promise((resume) => setTimeout(resume, POLL_MS));
        progress = await get(at`imports/${progress.id}`);
      }
      if (progress.state !== "done") {
        throw new Error(progress.detail);
      }
      fill(status, badge("done", progress.outcome.unchanged ? "Already here" : "Imported"));
      fill(body, describe(progress.outcome, query.cell));
    } catch (error) {
      element.removeAttribute("data-sending");
      fill(status, badge("refused", "Not imported"));
      fill(body, callout("danger", namingFields(messageOf(error)), button("Try again", () => start(queryNow()), { icon: "again", kind: "small" })));
    }
  }

  return { element, start };
}

/**
 * @param {Outcome} outcome
 * @param {string} cell
 */
function describe({ run, replaced, format, samples, spectra, warnings }, cell) {
  return [
    h("p", dotted(runLink(run), cellLink(cell), format, spectra > 0 ? counted(spectra, "spectrum", "spectra") : counted(samples, "sample"),
      replaced.length > 0 && `replaces run ${replaced.join(", ")}`)),
    warnings.map((warning) => callout("caution", namingFields(sentence(warning)))),
  ];
}
