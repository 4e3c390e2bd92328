import { exportButton } from "../farm/download.js";
import { at, get, send } from "../farm/http.js";
import { mayChange } from "../farm/session.js";
import { badge } from "../ui/badge.js";
import { command, linkButton } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h, redraw } from "../ui/dom.js";
import { counted, day, quantity, scaled, sentence, whole } from "../ui/format.js";
import { callout, card, dotted, meter, pageHead, stats, tabs } from "../ui/layout.js";
import { cellsPart } from "./cells.js";
import { packsPart } from "./packs.js";
import { statisticsPart } from "./statistics.js";

/**
 * @import { View } from "../shell/view.js"
 * @import { Lot } from "./model.js"
 */

/** @type {Record<string, [string, (view: View, lot: Lot) => HTMLElement]>} */
const PARTS = {
  overview: ["Statistics", statisticsPart],
  cells: ["Cells", cellsPart],
  packs: ["Packs", packsPart],
  specification: ["Specification", (_view, lot) => card(lot.specification, h("pre", lot.specification_text))],
};

/** @param {View} view */
export async function lotPage(view) {
  const [name, wantedPart] = view.names;
  const [partLinks, makePart] = tabs(at`#/lots/${name}`, PARTS, wantedPart);
  /** @type {Lot} */
  const lot = await get(at`lots/${name}`);
  const [head, notices, figures] = [h("div"), h("div.stack.tight"), h("div")];
  const show = () => {
    redraw(head, lot.state, () => headOf(lot, view));
    redraw(notices, [lot.instruction, lot.flags], () => noticesOf(lot, view));
    redraw(figures, [lot.grades, lot.progress], () => figuresOf(lot));
  };
  show();
  view.show(name, head, notices, figures, partLinks, makePart(view, lot));
  await view.keepFresh(3000, async () => {
    Object.assign(lot, await get(at`lots/${name}`));
    show();
  });
}

/**
 * @param {Lot} lot
 * @param {View} view
 */
function headOf({ name, state, cell_type: type, specification, created_at: createdAt }, view) {
  const close = () => ask(`Finish ${name} now?`, h("p", "Cells that lack a measurement stay incomplete, and do not pass."), "Finish",
    () => send("POST", at`lots/${name}/close`).then(view.refresh), { danger: true });
  const report = (/** @type {string} */ title, /** @type {string} */ about, /** @type {string} */ ending) =>
    ({ title, about, path: at`lots/${name}/report.${ending}`, fileName: `${name}.${ending}` });
  return pageHead(name, {
    parent: ["Lots", "#/lots"],
    status: badge(state),
    about: dotted(type, specification, `made ${day(createdAt)}`),
    actions: [
      state === "open" && command("Finish now", close, { icon: "stop" }),
      exportButton([report("Report", "One page with its plots, to print and sign", "html"), report("Workbook", "Every cell's grade and measurements, for Excel", "xlsx")], "Reports"),
      mayChange() && linkButton("Open the station", at`#/lots/${name}/station`, { icon: "scan", kind: "primary" }),
    ],
  });
}

/**
 * @param {Lot} lot
 * @param {View} view
 */
function noticesOf({ name, state, instruction, flags }, view) {
  return [
    flags.filter((flag) => flag.mended_at === null).map(({ channel, cells, excess_ohm: excessOhm }) => callout("danger",
      `${channel} reads ${scaled(excessOhm, "Ω", 2)} high over ${counted(cells, "cell")}. Check its holder and leads.`,
      command("It is mended", () => send("POST", at`lots/${name}/channels/${channel}/mended`).then(view.refresh), { kind: "small" }))),
    state === "open" && callout("info", sentence(instruction)),
  ];
}

/** @param {Lot} lot */
function figuresOf({ cells, grades, progress }) {
  const share = (/** @type {number} */ count) => quantity((100 * count) / cells, 1, "%");
  return stats([
    ["Done", `${whole(progress.done)} of ${whole(cells)}`, meter("Progress", progress.done / cells)],
    ["Pass", whole(grades.pass), share(grades.pass)],
    ["Marginal", whole(grades.marginal), share(grades.marginal)],
    ["Reject", whole(grades.reject), share(grades.reject)],
    ["Incomplete", whole(grades.incomplete), `${progress.to_load} to load, ${progress.testing} testing, ${progress.waiting} waiting`],
  ]);
}
