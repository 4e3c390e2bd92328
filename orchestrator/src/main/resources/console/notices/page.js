import { badge } from "../ui/badge.js";
import { segments } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { moment, sentence } from "../ui/format.js";
import { empty, pageHead } from "../ui/layout.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";
import { acknowledgeButton, placeButton } from "./open.js";

/** @param {import("../shell/view.js").View} view */
export async function noticesPage(view) {
  /** @type {PagedList<import("./open.js").Notice>} */
  const list = new PagedList("notices", "notices", (notices, onlyOpen) => (notices.length === 0
    ? empty("bell", onlyOpen ? "Nothing needs you" : "No notices yet", "Trips, finished tests and things to do appear here. An administrator can also send them to a webhook.")
    : table(notices, [
      ["When", (notice) => moment(notice.raised_at)],
      ["Kind", ({ kind }) => badge(kind, kind === "action" ? "To do" : undefined)],
      ["What", (notice) => [sentence(notice.message), notice.closed_by && h("small", `Acknowledged by ${notice.closed_by}`)], "prose"],
      ["", (notice) => [notice.open && acknowledgeButton(notice, view.refresh), placeButton(notice)], "tools"],
    ])));
  await view.keepFresh(4000, () => list.refresh());
  view.show("Notices",
    pageHead("Notices", { actions: segments("Show", { "": "All", true: "Need somebody" }, "", (open) => list.filter({ open })) }),
    h("div.card", list.element));
}
