import { at, send } from "../farm/http.js";
import { badge } from "../ui/badge.js";
import { command, segments } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { field, input } from "../ui/form.js";
import { NONE, sentence } from "../ui/format.js";
import { card, empty } from "../ui/layout.js";
import { cellLink } from "../ui/links.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";
import { lotMeasure } from "./model.js";

/** @import { Lot, LotCell } from "./model.js" */

const GRADES = { "": "All", pass: "Pass", marginal: "Marginal", reject: "Reject", incomplete: "Incomplete" };

/**
 * @param {import("../shell/view.js").View} view
 * @param {Lot} lot
 */
export function cellsPart(view, lot) {
  const retest = (/** @type {string} */ serial) => {
    const reason = input({ required: true });
    ask(`Test ${serial} again?`, field("Reason", reason, "Its measurements are set aside, and the report gives the reason."), "Test again",
      () => send("POST", at`lots/${lot.name}/cells/${serial}/retest`, { reason: reason.value }).then(view.refresh));
  };
  /** @type {PagedList<LotCell>} */
  const list = new PagedList(at`lots/${lot.name}/cells`, "cells", (cells) => (cells.length === 0
    ? empty("cell", "No cell has this grade", "Choose another grade, or all.")
    : table(cells, [
      ["Serial", (cell) => cellLink(cell.cell, cell.serial)],
      ["Grade", (cell) => [badge(cell.grade), h("small", sentence(cell.grade === "incomplete" ? cell.instruction : cell.reasons.join("; ")))], "prose"],
      ...[...new Set(cells.flatMap((cell) => Object.keys(cell.measurements)))].map(measureColumn),
      ["", ({ serial, state }) => state === "done" && command(`Test ${serial} again`, () => retest(serial), { icon: "again", kind: "quiet.small.square" }), "tools"],
    ])));
  view.keepFresh(4000, () => list.refresh());
  return card("Cells", list.element, segments("Grade", GRADES, "", (grade) => list.filter({ grade })));
}

/**
 * Each figure links to the run that it came from.
 * @param {string} name
 * @returns {import("../ui/table.js").Column<LotCell>}
 */
function measureColumn(name) {
  const { heading, text } = lotMeasure(name);
  return [heading, ({ measurements: { [name]: found } }) =>
    (found ? h("a.figure", { href: `#/runs/${found.runs.at(-1)}`, title: text(found.value, found.sigma) }, text(found.value)) : NONE), "number"];
}
