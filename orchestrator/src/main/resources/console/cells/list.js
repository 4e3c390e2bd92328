import { at, send } from "../farm/http.js";
import { channelNamed } from "../farm/live.js";
import { shownState } from "../rack/state.js";
import { showStart } from "../regimes/start-dialog.js";
import { badge } from "../ui/badge.js";
import { command, linkButton } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { fill, h, redraw } from "../ui/dom.js";
import { choice, field, searchBox } from "../ui/form.js";
import { counted } from "../ui/format.js";
import { empty, pageHead } from "../ui/layout.js";
import { cellLink } from "../ui/links.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";
import { messageOf, tell } from "../ui/toast.js";
import { showLoad } from "./load-dialog.js";
import { cellTypes, cellTypesButton, typePicker } from "./types.js";

/** @import { Cell } from "../farm/types.js" */

const MOST_AT_ONCE = 500;

/** @param {import("../shell/view.js").View} view */
export async function cellsPage(view) {
  /** @type {Set<string>} */
  const chosen = new Set();
  /** @type {Map<HTMLElement, string>} */
  const states = new Map();
  const chosenBar = h("div.chosen.actions", { hidden: true });
  const showChosen = () => {
    chosenBar.hidden = chosen.size === 0;
    fill(chosenBar,
      h("strong", `${chosen.size} selected`),
      linkButton("Compare", `#/compare?${[...chosen].map((id) => at`cell=${id}`).join("&")}`, { icon: "compare" }),
      command("Start a test", () => showStart({ cells: [...chosen] }), { icon: "play", kind: "primary" }));
  };
  const showStates = () => states.forEach((name, element) => {
    const channel = channelNamed(name);
    redraw(element, channel && shownState(channel), () => channel && badge(shownState(channel)));
  });
  const stateOf = (/** @type {string} */ channel) => {
    const element = h("span");
    states.set(element, channel);
    return element;
  };
  const register = () => command("Register cells", () => showRegister(view.refresh), { icon: "plus", kind: "primary" });
  /** @type {PagedList<Cell>} */
  const list = new PagedList("cells", "cells", (cells, filtered) => {
    states.clear();
    if (cells.length === 0) {
      return filtered
        ? empty("cell", "No cell matches", "Search by any part of a cell's id.")
        : empty("cell", "No cells yet", "Register your cells by id and type. Each then keeps its history over every test.", register());
    }
    return table(cells, [
      ["", ({ id }) => choice(`Select ${id}`, chosen, id, showChosen), "tools"],
      ["Cell", ({ id }) => cellLink(id)],
      ["Type", (cell) => cell.cell_type],
      ["Channel", ({ channel }) => channel ?? h("span.muted", "Off the rack")],
      ["State", ({ channel }) => channel !== null && stateOf(channel)],
      ["", ({ id, channel }) => channel === null && command("Load", () => showLoad({ cell: id, loaded: view.refresh }), { kind: "small", name: `Load ${id}` }), "tools"],
    ]);
  });
  await view.keepFresh(5000, () => list.refresh());
  view.watchRack(showStates);
  view.show("Cells",
    pageHead("Cells", {
      about: "Tick several to compare them, or to start one test on them all.",
      actions: [searchBox("Find a cell", (search) => list.filter({ search })), cellTypesButton(), register()],
    }),
    h("div.card", list.element), chosenBar);
}

/** @param {() => unknown} registered */
async function showRegister(registered) {
  const ids = h("textarea", { name: "ids", rows: 6, required: true, spellcheck: "false" });
  const type = typePicker(await cellTypes());
  const fields = [field("Ids", ids, "One on each line: typed, scanned, or pasted from a spreadsheet's column."), field("Cell type", type)];
  ask("Register cells", fields, "Register", async () => {
    const wanted = [...new Set(ids.value.split("\n").map((line) => line.trim()).filter(Boolean))];
    if (wanted.length > MOST_AT_ONCE) {
      throw new Error(`Up to ${MOST_AT_ONCE} cells can be registered at once. For more, make a lot.`);
    }
    for (const [index, id] of wanted.entries()) {
      await send("POST", "cells", { id, cell_type: type.value }).catch((error) => {
        registered();
        throw new Error(`${id}: ${messageOf(error)}${index > 0 ? `\nThe ${index} before it are registered; sending them again is harmless.` : ""}`);
      });
    }
    tell(`Registered ${counted(wanted.length, "cell")}.`);
    registered();
  });
}
