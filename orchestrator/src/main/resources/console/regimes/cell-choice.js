import { channels } from "../farm/live.js";
import { button } from "../ui/button.js";
import { fill, h } from "../ui/dom.js";
import { choice } from "../ui/form.js";

/**
 * The cells to start on: those that were asked for, or else all on the rack to choose from.
 * @param {string[] | undefined} asked
 * @param {() => void} changed
 */
export function cellChoice(asked, changed) {
  const loaded = channels().filter((channel) => channel.cell !== null);
  const ids = asked ?? loaded.map((channel) => channel.cell ?? "");
  const chosen = new Set(asked);
  const channelOf = (/** @type {string} */ id) => loaded.find((channel) => channel.cell === id);
  const boxes = h("div.checks", { role: "group", "aria-label": "Cells" });
  const draw = () => fill(boxes, ids.map((id) => {
    const channel = channelOf(id);
    const place = !channel ? "off the rack" : channel.state === "idle" ? channel.name : `${channel.name}, ${channel.state}`;
    return h("label", choice(id, chosen, id, changed), id, h("small", place));
  }));
  const choose = (/** @type {string[]} */ some) => {
    chosen.clear();
    some.forEach((id) => chosen.add(id));
    draw();
    changed();
  };
  const idle = ids.filter((id) => channelOf(id)?.state === "idle" && channelOf(id)?.queued_runs === 0);
  draw();
  return {
    chosen,
    choose,
    channelOf,
    element: h("div.field",
      h("div.spread", h("span.label", "Cells"), ids.length > 1 && h("div.actions",
        button("All idle", () => choose(idle), { kind: "quiet.small" }), button("None", () => choose([]), { kind: "quiet.small" }))),
      ids.length > 0 ? boxes : h("p.muted", "No cell is on the rack. Open a channel there and load one.")),
  };
}
