import { showStart } from "../regimes/start-dialog.js";
import { badge } from "../ui/badge.js";
import { command, segments } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { searchBox } from "../ui/form.js";
import { NONE, duration, moment } from "../ui/format.js";
import { empty, pageHead } from "../ui/layout.js";
import { cellLink, runLink } from "../ui/links.js";
import { resultText } from "../ui/measures.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";

/** @import { Run } from "../farm/types.js" */

const FILTERS = { "": "All", "assigned,running,paused": "In progress", queued: "Queued", finished: "Finished", "tripped,failed": "Trouble" };

/** @param {import("../shell/view.js").View} view */
export async function runsPage(view) {
  const start = () => command("Start a test", () => showStart({ started: view.refresh }), { icon: "play", kind: "primary" });
  /** @type {PagedList<Run>} */
  const list = new PagedList("runs", "runs", (runs, filtered) => {
    if (runs.length > 0) {
      return runsTable(runs, true);
    }
    return filtered
      ? empty("run", "No run matches", "Try another word, or show all runs.")
      : empty("run", "No runs yet", "Load a cell into a channel on the rack, then start a test on it.", start());
  });
  await view.keepFresh(3000, () => list.refresh());
  view.show("Runs",
    pageHead("Runs", {
      actions: [
        searchBox("Find a cell, channel or regime", (search) => list.filter({ search })),
        segments("Show", FILTERS, "", (state) => list.filter({ state })),
        start(),
      ],
    }),
    h("div.card", list.element));
}

/**
 * @param {Run[]} runs
 * @param {boolean} withCell
 */
export function runsTable(runs, withCell) {
  return table(runs, [
    ["Run", (run) => runLink(run.id)],
    ["State", (run) => h("span", { title: run.reason }, badge(run.state))],
    withCell && ["Cell", (run) => cellLink(run.cell)],
    ["Regime", (run) => run.regime],
    ["Channel", (run) => run.channel ?? NONE],
    ["Started", (run) => moment(run.started_at)],
    ["Test time", (run) => (run.started_at ? duration(run.test_time_s) : NONE), "number"],
    ["Capacity", (run) => resultText("capacity_ah", run.indicators.capacity_ah), "number"],
    ["State of health", (run) => resultText("soh_pct", run.indicators.soh_pct), "number"],
  ]);
}
