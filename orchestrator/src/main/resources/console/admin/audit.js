import { badge } from "../ui/badge.js";
import { h } from "../ui/dom.js";
import { searchBox } from "../ui/form.js";
import { moment } from "../ui/format.js";
import { card, empty } from "../ui/layout.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";

/** @typedef {{at: string, name: string, role: string, address: string, action: string, details: Record<string, string>, status: number | null}} Entry */

/** @param {import("../shell/view.js").View} view */
export function auditPart(view) {
  /** @type {PagedList<Entry>} */
  const list = new PagedList("audit", "audit", (entries, filtered) => (entries.length === 0
    ? empty("file", filtered ? "No entry matches" : "No entries yet", "Every request to change something is recorded here, refused ones too.")
    : table(entries, [
      ["When", (entry) => h("time", { datetime: entry.at, title: entry.at }, moment(entry.at))],
      ["Who", (entry) => [entry.name, h("small", `${entry.role}, from ${entry.address}`)]],
      ["What", ({ action, details }) => [h("code", action), h("small", Object.entries(details).map((pair) => pair.join(": ")).join(" · "))], "prose"],
      ["Outcome", ({ status }) => (status === null ? badge("doubtful", "No answer") : status < 400 ? badge("done") : badge("refused", `Refused (${status})`))],
    ])));
  view.keepFresh(5000, () => list.refresh());
  return card("Audit trail", list.element, [searchBox("Whole name", (name) => list.filter({ name })), searchBox("Part of the action", (action) => list.filter({ action }))]);
}
