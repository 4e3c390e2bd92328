import { h, redraw } from "../ui/dom.js";

/** @import { Run } from "../farm/types.js" */

const WHILE_RUNNING_MS = 15_000;

/**
 * A part of a run's page whose data is dear. It is fetched when the run's results change, and now and then while it runs.
 * @template Data
 * @param {(run: Run) => Promise<Data>} load
 * @param {(data: Data) => import("../ui/dom.js").Content} draw
 * @returns {import("./page.js").Part}
 */
export function slowPart(load, draw) {
  const element = h("div.stack", h("p.muted", "Loading…"));
  let loadedFor = "";
  return {
    element,
    async update(run) {
      const period = run.ended_at ? 0 : Math.floor(performance.now() / WHILE_RUNNING_MS);
      const version = JSON.stringify([run.state, period, run.ended_at && run.analysis_pending, run.indicators, run.spectrum]);
      if (version !== loadedFor) {
        const data = await load(run);
        loadedFor = version;
        redraw(element, data, () => draw(data));
      }
    },
  };
}
