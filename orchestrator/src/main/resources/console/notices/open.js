import { at, get, send } from "../farm/http.js";
import { command, linkButton } from "../ui/button.js";
import { h, setText } from "../ui/dom.js";
import { sentence } from "../ui/format.js";
import { callout } from "../ui/layout.js";

/**
 * @typedef {object} Notice
 * @property {number} id
 * @property {string} kind
 * @property {string} message
 * @property {Record<string, string | number | undefined>} details
 * @property {string} raised_at
 * @property {boolean} open
 * @property {string | null} closed_by
 */

const MOST_ON_THE_RACK = 3;
const MOST_COUNTED = 9;
const COUNT_EVERY_MS = 5000;

/**
 * How many notices need somebody, for the menu.
 * @param {AbortSignal} signal
 */
export function openCount(signal) {
  const count = h("span.count", { title: "Notices that need somebody" });
  const refresh = async () => {
    if (!signal.aborted) {
      // The top bar reports a lost connection.
      await get("notices", { open: true, limit: MOST_COUNTED })
        .then(({ notices, next }) => setText(count, next ? `${MOST_COUNTED}+` : String(notices.length || "")), () => {});
      setTimeout(refresh, COUNT_EVERY_MS);
    }
  };
  refresh();
  return count;
}

/**
 * A link to where the notice can be dealt with.
 * @param {Notice} notice
 */
export function placeButton({ details: { campaign, campaign_id: campaignId = campaign, lot, chamber, run, cell } }) {
  const href = [
    /^\d+$/.test(String(campaignId)) ? `#/campaigns/${campaignId}` : campaign && "#/campaigns",
    lot && at`#/lots/${lot}/overview`,
    chamber && "#/chambers",
    run && at`#/runs/${run}`,
    cell && at`#/cells/${cell}`,
  ].find(Boolean);
  return href ? linkButton("Open", href, { kind: "small" }) : null;
}

/**
 * @param {Notice} notice
 * @param {() => unknown} acknowledged
 */
export function acknowledgeButton({ id }, acknowledged) {
  return command("Acknowledge", () => send("POST", `notices/${id}/acknowledge`).then(acknowledged), { kind: "quiet.small" });
}

/**
 * What the farm is waiting for somebody to do.
 * @param {import("../shell/view.js").View} view
 */
export function openNotices(view) {
  const element = view.follow(5000, () => get("notices", { kind: "action", open: true, limit: MOST_ON_THE_RACK }),
    (/** @type {{notices: Notice[], next: string | null}} */ { notices, next }) => [
      notices.map((notice) => callout("info", sentence(notice.message), [acknowledgeButton(notice, view.refresh), placeButton(notice)])),
      next && h("a", { href: "#/notices" }, "More things to do"),
    ]);
  element.classList.add("tight");
  element.replaceChildren();
  return element;
}
