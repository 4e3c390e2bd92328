import { at } from "../farm/http.js";
import { mayChange } from "../farm/session.js";
import { badge } from "../ui/badge.js";
import { linkButton } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { counted, day, whole } from "../ui/format.js";
import { empty, meter, pageHead } from "../ui/layout.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";

/** @param {import("../shell/view.js").View} view */
export async function lotsPage(view) {
  const create = () => mayChange() && linkButton("New lot", "#/lots/new", { icon: "plus", kind: "primary" });
  /** @type {PagedList<import("./model.js").Summary>} */
  const list = new PagedList("lots", "lots", (lots) => (lots.length === 0
    ? empty("lot", "No lots yet", "Make a lot from the supplier's list of serial numbers. Then scan a cell, scan a channel, and it is tested and graded.", create())
    : table(lots, [
      ["Lot", ({ name, cell_type: type }) => [h("a", { href: at`#/lots/${name}/overview` }, name), h("small", type)]],
      ["State", (lot) => badge(lot.state)],
      ["Progress", ({ progress, cells }) => [meter("Progress", progress.done / cells), h("small", `${whole(progress.done)} of ${counted(cells, "cell")} done`)]],
      ["Pass", ({ grades }) => whole(grades.pass), "number"],
      ["Marginal", ({ grades }) => whole(grades.marginal), "number"],
      ["Reject", ({ grades }) => whole(grades.reject), "number"],
      ["Made", (lot) => day(lot.created_at)],
      ["", ({ name, state }) => state === "open" && mayChange() && linkButton("Station", at`#/lots/${name}/station`, { icon: "scan", kind: "small" }), "tools"],
    ])));
  await view.keepFresh(4000, () => list.refresh());
  view.show("Lots", pageHead("Lots", { about: "Screening of incoming cells.", actions: create() }), h("div.card", list.element));
}
