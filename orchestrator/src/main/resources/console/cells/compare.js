import { at, get } from "../farm/http.js";
import { Chart } from "../plot/chart.js";
import { swatch } from "../plot/series.js";
import { spectrumCards } from "../spectra/panel.js";
import { linkButton, segments } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { input, select } from "../ui/form.js";
import { NONE, quantity } from "../ui/format.js";
import { callout, card, empty, pageHead } from "../ui/layout.js";
import { cellLink } from "../ui/links.js";
import { resultText } from "../ui/measures.js";
import { table } from "../ui/table.js";
import { complain } from "../ui/toast.js";
import { AGES, healthOf, lifeText, measurementOptions, overLife } from "./health.js";
import { pointsOf, spectrumLabel } from "./spectra.js";

/** As many as have a colour of their own. */
const MOST_CELLS = 8;

/** @param {string[]} ids */
function addressOf(ids) {
  return `#/compare?${ids.map((id) => at`cell=${id}`).join("&")}`;
}

/**
 * @param {string} id
 * @param {number} colour
 */
async function load(id, colour) {
  const [rows, state, { spectra }] = await Promise.all([healthOf(id), get(at`cells/${id}/state`), get(at`cells/${id}/spectra`, { limit: 1 })]);
  /** @type {import("../farm/types.js").ListedSpectrum | undefined} */
  const spectrum = spectra[0];
  return { id, colour, rows, spectrum, points: spectrum ? await pointsOf(spectrum) : [], state: /** @type {import("./page.js").CellState} */ (state) };
}

/** @param {import("../shell/view.js").View} view */
export async function comparePage(view) {
  const asked = [...new Set(view.query.getAll("cell"))];
  const ids = asked.slice(0, MOST_CELLS);
  const cells = await Promise.all(ids.map(load));
  const capacityOf = (/** @type {typeof cells[number]} */ { rows, state }) => rows.filter((row) => row.name === state.life.at(0)?.basis).at(-1);
  view.show("Compare cells",
    pageHead("Compare cells", { parent: ["Cells", "#/cells"], actions: ids.length < MOST_CELLS && (await adder(ids)) }),
    asked.length > MOST_CELLS && callout("info", `Of the ${asked.length} cells, the first ${MOST_CELLS} are compared.`),
    cells.length === 0 ? h("div.card", empty("compare", "No cells to compare", "Add one above, or tick several in the list of cells.")) : [
      h("div.card", table(cells, [
        ["Cell", ({ id, colour }) => [swatch({ x: [], y: [], colour, style: "dots" }), " ", cellLink(id)]],
        ["Type", ({ state }) => state.cell_type.name],
        ["Capacity", (cell) => resultText("capacity_ah", capacityOf(cell)), "number"],
        ["Of its first", (cell) => quantity(capacityOf(cell)?.soh_pct, 1, "%"), "number"],
        ["End of life", ({ state }) => lifeText(state.life.at(0)).filter((text) => text !== NONE).join(", ")],
        ["Latest spectrum", ({ spectrum }) => (spectrum ? spectrumLabel(spectrum) : NONE)],
        ["", ({ id }) => linkButton("Remove", addressOf(ids.filter((other) => other !== id)), { kind: "quiet.small" }), "tools"],
      ])),
      h("div.columns", spectrumCards(cells.map(({ id, colour, points }) => ({ label: id, colour, points })), "Each cell's latest")),
      lifeCard(cells),
    ]);
}

/** @param {string[]} ids */
async function adder(ids) {
  /** @type {{cells: import("../farm/types.js").Cell[]}} */
  const { cells } = await get("cells", { limit: 500 });
  const id = input({ list: "known-cells", placeholder: "A cell's id", "aria-label": "Cell to add", required: true });
  const add = async (/** @type {Event} */ event) => {
    event.preventDefault();
    await get(at`cells/${id.value.trim()}`).then((cell) => (location.hash = addressOf([...ids, cell.id])), complain);
  };
  return h("form.actions", { onsubmit: add }, id,
    h("datalist", { id: "known-cells" }, cells.map((cell) => h("option", { value: cell.id }))), h("button.button", { type: "submit" }, "Add"));
}

/** @param {import("./health.js").History[]} cells */
function lifeCard(cells) {
  const chart = new Chart();
  let age = "cycles";
  const picker = select(measurementOptions(cells.flatMap((cell) => cell.rows)), null, { "aria-label": "Measurement" });
  const draw = () => chart.show({ ...overLife(cells, picker.value, age), heightPx: 320 });
  picker.addEventListener("change", draw);
  draw();
  return card("Over life", chart.element, picker.value !== "" && [picker, segments("Age", AGES, age, (value) => {
    age = value;
    draw();
  })]);
}
