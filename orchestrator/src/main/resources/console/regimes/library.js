import { at, get } from "../farm/http.js";
import { command, linkButton } from "../ui/button.js";
import { fill, h } from "../ui/dom.js";
import { searchBox } from "../ui/form.js";
import { day, sentence } from "../ui/format.js";
import { card, pageHead } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { showStart } from "./start-dialog.js";

/** @import { Regime } from "../farm/types.js" */

/** @param {import("../shell/view.js").View} view */
export async function libraryPage(view) {
  /** @type {{regimes: Regime[]}} */
  const { regimes } = await get("regimes");
  const lists = h("div.stack");
  const show = (/** @type {string} */ search) => {
    const found = regimes.filter((regime) => `${regime.name} ${regime.description} ${regime.chemistries}`.toLowerCase().includes(search.toLowerCase()));
    const nothing = "None matches.";
    fill(lists,
      card("This lab's", list(found.filter((regime) => !regime.built_in), search ? nothing : "None yet. Write a new one, or open a built-in one and save a copy.")),
      card("Built in", list(found.filter((regime) => regime.built_in), nothing)));
  };
  show("");
  view.show("Regimes", pageHead("Regimes", {
    about: "What to do to a cell. Each is tried on a simulated cell before it may start.",
    actions: [searchBox("Find a regime", show), linkButton("New regime", "#/regimes/new", { icon: "plus", kind: "primary" })],
  }), lists);
}

/**
 * @param {Regime[]} regimes
 * @param {string} ifNone
 */
function list(regimes, ifNone) {
  return regimes.length === 0 ? h("p.muted", ifNone) : table(regimes, [
    ["Name", ({ name }) => h("a", { href: at`#/regimes/library/${name}` }, name)],
    ["Does", ({ description }) => sentence(description), "prose"],
    regimes[0].built_in
      ? ["For", ({ chemistries }) => h("span.muted", chemistries.length % 3 === 0 ? "Any cell" : sentence(chemistries.join(", ").replaceAll("_", "-")))]
      : ["Saved", (regime) => h("span.muted", `${day(regime.saved_at)} by ${regime.saved_by}`)],
    ["", ({ name }) => command("Start", () => showStart({ regime: name }), { icon: "play", kind: "small", name: `Start ${name}` }), "tools"],
  ]);
}
