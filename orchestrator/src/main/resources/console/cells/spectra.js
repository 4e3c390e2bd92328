import { at, get, getAll } from "../farm/http.js";
import { SpectrumPanel, spectrumCards } from "../spectra/panel.js";
import { segments } from "../ui/button.js";
import { fill, h } from "../ui/dom.js";
import { select } from "../ui/form.js";
import { moment, quantity } from "../ui/format.js";

/** @import { ListedSpectrum } from "../farm/types.js" */

const MOST_OVERLAID = 8;

/** @param {ListedSpectrum} spectrum */
export function spectrumLabel({ cycle, soc_pct: socPct, temperature_c: temperatureC }) {
  return [`cycle ${cycle}`, socPct !== null && quantity(socPct, 0, "% SoC"), temperatureC !== null && quantity(temperatureC, 0, "°C")]
    .filter(Boolean).join(", ");
}

/**
 * @param {ListedSpectrum} spectrum
 * @returns {Promise<import("../farm/types.js").Point[]>}
 */
export async function pointsOf({ run, step_count: step }) {
  return (await get(`runs/${run}/spectrum`, { step })).points;
}

/**
 * Any one of a cell's spectra, or several over its life.
 * @param {import("../shell/view.js").View} view
 * @param {import("./page.js").CellState} state
 */
export function spectraPart(view, { cell }) {
  const panel = new SpectrumPanel();
  const overlay = h("div.columns");
  let [chosenId, mode] = ["", "one"];
  return view.follow(30_000, () => getAll(at`cells/${cell}/spectra`, "spectra"), (/** @type {ListedSpectrum[]} */ spectra) => {
    /** @type {[string, string][]} */
    const options = spectra.map((each) => [each.id, `${moment(each.at)} · ${spectrumLabel(each)}${each.valid === false ? " · not valid" : ""}`]);
    const picker = select(options, chosenId, { "aria-label": "Spectrum" });
    const show = async () => {
      picker.hidden = panel.element.hidden = mode !== "one";
      overlay.hidden = mode === "one";
      await (mode === "one" ? panel.show(spectra.find((each) => each.id === picker.value) ?? null) : showOverLife(overlay, spectra));
    };
    picker.addEventListener("change", () => {
      chosenId = picker.value;
      view.attempt(show);
    });
    const modes = segments("Show", { one: "One spectrum", life: "Over life" }, mode, (value) => {
      mode = value;
      view.attempt(show);
    });
    view.attempt(show);
    return [spectra.length > 1 && h("div.actions", modes, picker), panel.element, overlay];
  });
}

/**
 * @param {HTMLElement} element
 * @param {ListedSpectrum[]} spectra newest first
 */
async function showOverLife(element, spectra) {
  const count = Math.min(MOST_OVERLAID, spectra.length);
  const spread = Array.from({ length: count }, (_, index) => spectra[Math.round(((count - 1 - index) * (spectra.length - 1)) / (count - 1))]);
  const drawn = await Promise.all(spread.map(async (spectrum, colour) => ({ points: await pointsOf(spectrum), colour, label: spectrumLabel(spectrum) })));
  fill(element, spectrumCards(drawn, `${count} of ${spectra.length} spectra`));
}
