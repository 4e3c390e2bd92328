import { download } from "../farm/download.js";
import { at, get, withQuery } from "../farm/http.js";
import { button } from "../ui/button.js";
import { fill, h } from "../ui/dom.js";
import { input } from "../ui/form.js";
import { counted, quantity, scaled, significant } from "../ui/format.js";
import { callout, card, dotted, empty } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { messageOf } from "../ui/toast.js";

/**
 * @typedef {{serials: string[], capacity_ah: number | null, resistance_ohm: number | null}} Group
 * @typedef {{pack: number, groups: Group[], capacity_spread_pct: number | null, resistance_spread_pct: number | null}} Pack
 */

const MOST_SHOWN = 60;

/**
 * @param {import("../shell/view.js").View} _view
 * @param {import("./model.js").Lot} lot
 */
export function packsPart(_view, { name, pack, grades }) {
  const layout = input({ value: pack, placeholder: "4s2p", required: true, size: 8 });
  const marginal = h("input", { type: "checkbox" });
  const result = h("div.stack", h("div.card", empty("cell", "No packs yet", "Once cells have passed, give a layout such as 4s2p: four groups in series, each of two cells in parallel.")));
  const match = async () => {
    const query = { layout: layout.value.trim(), marginal: marginal.checked };
    try {
      /** @type {{packs: Pack[], spare: string[]}} */
      const { packs, spare } = await get(at`lots/${name}/packs`, query);
      const workbook = button("Workbook", () => download(withQuery(at`lots/${name}/report.xlsx`, query), `${name}.xlsx`), { icon: "download", kind: "small" });
      fill(result,
        callout("info", `${counted(packs.length, "pack")}, and ${counted(spare.length, "spare cell")}.${packs.length > MOST_SHOWN ? " The workbook has them all." : ""}`, workbook),
        h("div.columns.top", packs.slice(0, MOST_SHOWN).map(packCard)));
    } catch (error) {
      fill(result, callout("caution", messageOf(error)));
    }
  };
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    match();
  };
  if (pack && grades.pass > 0) {
    match();
  }
  return h("div.stack",
    h("form.actions", { onsubmit: submit }, h("label.actions", h("span.label", "Layout"), layout), h("label.actions", marginal, "Use marginal cells too"),
      h("button.button", { type: "submit" }, "Match")),
    result);
}

/** @param {Pack} pack */
function packCard({ pack, groups, capacity_spread_pct: capacityPct, resistance_spread_pct: resistancePct }) {
  const spread = (/** @type {number | null} */ pct, /** @type {string} */ what) => pct !== null && `${what} within ${quantity(pct, 2, "%")}`;
  return card(`Pack ${pack}`, table(groups, [
    ["Group", (group) => groups.indexOf(group) + 1],
    ["Cells in parallel", (group) => group.serials.join(", "), "prose"],
    capacityPct !== null && ["Capacity / Ah", (group) => significant(group.capacity_ah), "number"],
    ["Resistance", (group) => scaled(group.resistance_ohm, "Ω", 4), "number"],
  ]), h("small", dotted(spread(capacityPct, "capacity"), spread(resistancePct, "resistance"))));
}
