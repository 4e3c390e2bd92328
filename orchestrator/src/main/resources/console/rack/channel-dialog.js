import { showLoad } from "../cells/load-dialog.js";
import { at, send } from "../farm/http.js";
import { channelNamed, onRack } from "../farm/live.js";
import { halt } from "../shell/estop.js";
import { badge } from "../ui/badge.js";
import { command } from "../ui/button.js";
import { ask, openDialog } from "../ui/dialog.js";
import { h, redraw } from "../ui/dom.js";
import { field, input } from "../ui/form.js";
import { counted, scaled } from "../ui/format.js";
import { callout, dotted, facts } from "../ui/layout.js";
import { cellLink, runLink } from "../ui/links.js";
import { commandButton, verbsFor } from "./commands.js";
import { liveStats } from "./live-stats.js";
import { remarks, shownState } from "./state.js";

/** @import { Channel } from "../farm/types.js" */

/**
 * All about one channel, live, with what can be done to it.
 * @param {string} name
 */
export function showChannel(name) {
  const [notice, figures, about, actions] = [h("div"), h("div"), h("div"), h("div.stack.tight")];
  const open = new AbortController();
  openDialog(`Channel ${name}`, h("div.stack", notice, figures, about, actions), { closed: () => open.abort() });
  onRack(() => {
    const channel = channelNamed(name);
    if (channel) {
      const { cell, run, queued_runs: queued, drained_for: drainedFor, state } = channel;
      redraw(notice, remarks(channel), () => remarks(channel) && callout(state === "tripped" ? "danger" : "caution", remarks(channel)));
      redraw(figures, channel, () => liveStats(channel, false));
      redraw(about, [shownState(channel), cell, run?.id, queued, channel.live?.run?.step], () => describe(channel));
      redraw(actions, [verbsFor([name]), cell, drainedFor], () => buttons(channel));
    }
  }, open.signal);
}

/** @param {Channel} channel */
function describe(channel) {
  const { agent, cell, cell_type: cellType, run, live, queued_runs: queued, capabilities: can } = channel;
  return facts([
    ["State", badge(shownState(channel))],
    ["Cell", cell === null ? "None" : dotted(cellLink(cell), cellType)],
    run && ["Run", dotted(runLink(run.id), run.regime, queued > 0 && `${queued} waiting`)],
    live?.run && ["Step", `${live.run.step_count} of ${live.run.step_total}: ${live.run.step}`],
    ["Instrument", dotted(can.driver, can.units > 1 && `${counted(can.units, "unit")} in parallel`, `agent ${agent}`)],
    ["Reaches", dotted(scaled(can.max_current_a, "A", 2), scaled(can.max_voltage_v, "V", 2), scaled(can.max_frequency_hz, "Hz", 2))],
  ]);
}

/** @param {Channel} channel */
function buttons({ name, cell, live, drained_for: drainedFor }) {
  const kind = "quiet.small";
  return [
    h("div.actions",
      cell === null && command("Load a cell", () => showLoad({ channel: name }), { icon: "cell", kind: "primary" }),
      verbsFor([name]).map((verb) => commandButton([name], verb))),
    h("div.actions",
      cell !== null && !live?.run && command("Unload the cell", () => send("DELETE", at`channels/${name}/cell`), { icon: "leave", kind }),
      drainedFor === null
        ? command("Take out of service", () => drain(name), { icon: "offline", kind })
        : command("Put back in service", () => send("DELETE", at`channels/${name}/drain`), { icon: "check", kind }),
      command("Halt now", () => halt(at`channels/${name}/estop`), { icon: "halt", kind })),
  ];
}

/** @param {string} name */
function drain(name) {
  const reason = input({ required: true, maxlength: 200 });
  ask(`Take ${name} out of service`, field("Reason", reason, "It finishes its present run, and takes no other."),
    "Take out of service", () => send("PUT", at`channels/${name}/drain`, { reason: reason.value }));
}
