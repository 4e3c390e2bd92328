import { send } from "../farm/http.js";
import { button } from "../ui/button.js";
import { ask, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { callout } from "../ui/layout.js";
import { messageOf } from "../ui/toast.js";

const LAST_RESORT = "If a cell is in danger, switch its instrument off.";

export function estopButton() {
  const confirm = () => ask("Emergency stop",
    h("p", "This switches off every channel of the farm. Runs are paused, not lost: each can be resumed once its channel is cleared."),
    "Halt all channels", () => halt("estop"), { danger: true, urgent: true });
  return button("Emergency stop", confirm, { icon: "halt", kind: "danger.estop" });
}

/**
 * Halts, and says plainly what was not confirmed.
 * @param {string} path of the whole farm's emergency stop, or of one channel's
 */
export async function halt(path) {
  /** @type {{halted: string[], unconfirmed: {channel: string, reason: string}[], rack_listed: boolean}} */
  const { halted, unconfirmed, rack_listed: rackListed } = await send("POST", path).catch((error) => {
    throw new Error(`Nothing is confirmed halted. ${messageOf(error)}. ${LAST_RESORT}`);
  });
  openDialog("Emergency stop", h("div.stack",
    unconfirmed.length > 0 && callout("danger", [
      h("strong", `${counted(unconfirmed.length, "channel")} did not confirm. ${LAST_RESORT}`),
      ...unconfirmed.map(({ channel, reason }) => `\n${channel}: ${reason}`),
    ]),
    !rackListed && callout("caution", "The database is away, so a channel that has not been heard from is not listed here."),
    halted.length > 0 && callout("good", `${counted(halted.length, "channel")} halted. When it is safe, clear on the rack and resume.`)));
}
