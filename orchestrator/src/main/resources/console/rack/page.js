import { channels, connection } from "../farm/live.js";
import { openNotices } from "../notices/open.js";
import { showStart } from "../regimes/start-dialog.js";
import { button, command, segments } from "../ui/button.js";
import { h, redraw } from "../ui/dom.js";
import { searchBox, select } from "../ui/form.js";
import { empty } from "../ui/layout.js";
import { alarms } from "./alarms.js";
import { commandButton, verbsFor } from "./commands.js";
import { Grid } from "./grid.js";
import { shownState } from "./state.js";

/** @import { Channel } from "../farm/types.js" */

const DENSITY_KEY = "cellfarm-rack-density";
const COLUMNS_KEY = "cellfarm-rack-columns";
const DENSITIES = { detailed: "Detailed", compact: "Compact", wall: "Wall" };
const MOST_DETAILED = 16;

/** @param {import("../shell/view.js").View} view */
export function rackPage(view) {
  /** @type {Set<string>} */
  const chosen = new Set();
  let search = "";
  const grid = new Grid(chosen, update);
  const [densityPicker, nothing, chosenBar] = [h("div"), h("div"), h("div.chosen.actions", { role: "toolbar", "aria-label": "Selected channels" })];
  const wanted = (/** @type {Channel} */ channel) =>
    [channel.name, channel.cell, channel.run?.regime, shownState(channel)].some((text) => text?.toLowerCase().includes(search));
  const remember = (/** @type {string} */ key, /** @type {string} */ value) => {
    localStorage.setItem(key, value);
    update();
  };
  const choose = (/** @type {Channel[]} */ some) => {
    chosen.clear();
    some.forEach((channel) => chosen.add(channel.name));
    update();
  };

  function update() {
    const all = channels();
    const density = localStorage.getItem(DENSITY_KEY) ?? (all.length <= MOST_DETAILED ? "detailed" : "compact");
    grid.show(all, { density, columns: localStorage.getItem(COLUMNS_KEY) ?? "" }, wanted);
    redraw(densityPicker, density, () => segments("Size of tiles", DENSITIES, density, (value) => remember(DENSITY_KEY, value)));
    const none = connection().heard && !all.some(wanted);
    redraw(nothing, [none, all.length], () => none && nothingToShow(all.length));
    const names = [...chosen];
    chosenBar.hidden = names.length === 0;
    redraw(chosenBar, [names, verbsFor(names)], () => [
      h("strong", `${names.length} selected`),
      verbsFor(names).map((verb) => commandButton(names, verb)),
      button("Select all", () => choose(channels().filter(wanted)), { kind: "quiet" }),
      button("Select none", () => choose([]), { icon: "cross", kind: "quiet.square" }),
    ]);
  }

  const find = searchBox("Find a channel or cell", (text) => {
    search = text.toLowerCase();
    update();
  });
  const columns = select([["", "Fit the window"], ...[2, 3, 4, 5, 6, 8, 10, 12, 16].map(inARow)], localStorage.getItem(COLUMNS_KEY),
    { "aria-label": "Channels in a row", onchange: () => remember(COLUMNS_KEY, columns.value) });
  view.show("Rack",
    h("header.spread", h("h1", "Rack"),
      h("div.actions", find, columns, densityPicker, command("Start a test", () => showStart({}), { icon: "play", kind: "primary" }))),
    alarms(view), openNotices(view), nothing, grid.element, chosenBar);
  view.watchRack(update);
  view.signal.addEventListener("abort", () => grid.close());
}

/**
 * @param {number} count
 * @returns {[string, string]}
 */
function inARow(count) {
  return [String(count), `${count} in a row`];
}

/** @param {number} channelCount */
function nothingToShow(channelCount) {
  return h("div.card", channelCount > 0
    ? empty("rack", "No channel matches", "Search by a channel, a cell, a regime or a state.")
    : empty("rack", "No channels yet", ["A channel appears here when its agent connects. Start a rack with ",
      h("code", "cellfarm up --rack FILE"), ", or a simulated one with ", h("code", "cellfarm demo"), "."]));
}
