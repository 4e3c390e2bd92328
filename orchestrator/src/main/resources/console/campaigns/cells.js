import { at, send } from "../farm/http.js";
import { badge } from "../ui/badge.js";
import { command } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { field, input } from "../ui/form.js";
import { fixed, moment, quantity, sentence, whole } from "../ui/format.js";
import { meter } from "../ui/layout.js";
import { cellLink, runLink } from "../ui/links.js";
import { table } from "../ui/table.js";

/**
 * @typedef {object} CampaignCell
 * @property {string} cell
 * @property {string} condition_name
 * @property {string} state
 * @property {string} reason
 * @property {string} channel
 * @property {string | null} chamber
 * @property {number | null} run_id
 * @property {string | null} due_at
 * @property {number} cycles
 * @property {number} days
 * @property {number | null} soh_pct
 * @property {number | null} resistance_pct
 * @property {number} progress
 */

const ENDED = ["retired", "withdrawn", "cancelled"];

/**
 * @param {string} path of the campaign
 * @param {CampaignCell[]} cells
 * @param {() => unknown} changed
 */
export function cellsTable(path, cells, changed) {
  /** @type {(cell: string, verb: string, body?: object) => Promise<unknown>} */
  const order = (cell, verb, body) => send("POST", path + at`/cells/${cell}/${verb}`, body).then(changed);
  const withdraw = (/** @type {string} */ cell) => {
    const reason = input({ required: true, maxlength: 200 });
    ask(`Withdraw ${cell}?`, field("Reason", reason, "It leaves the campaign for good. The report gives the reason."),
      "Withdraw", () => order(cell, "withdraw", { reason: reason.value }), { danger: true });
  };
  const move = (/** @type {CampaignCell} */ { cell, channel, chamber }) => {
    const [newChannel, newChamber] = [input({ placeholder: channel }), input({ placeholder: chamber })];
    ask(`Move ${cell}`, h("div.fields", field("Another channel", newChannel), field("Another chamber to store it in", newChamber)),
      "Move", () => order(cell, "move", { channel: newChannel.value.trim() || undefined, chamber: newChamber.value.trim() || undefined }));
  };
  return table(cells, [
    ["Cell", (row) => [cellLink(row.cell), h("small", [row.channel, row.chamber].filter(Boolean).join(" · "))]],
    ["Condition", (row) => h("span", { title: row.condition_name }, row.condition_name)],
    ["State", (row) => [badge(row.state), row.run_id !== null && [" ", runLink(row.run_id)], h("small", sentence(row.reason) || (row.due_at && `Due ${moment(row.due_at)}`))], "prose"],
    ["Cycles", (row) => whole(row.cycles), "number"],
    ["Days", (row) => fixed(row.days, 1), "number"],
    ["Capacity", (row) => quantity(row.soh_pct, 1, "%"), "number"],
    ["Resistance", (row) => quantity(row.resistance_pct, 1, "%"), "number"],
    ["Towards retiring", (row) => meter(`Progress of ${row.cell}`, row.progress)],
    ["", (row) => !ENDED.includes(row.state) && [
      row.state === "held" && command("Retry", () => order(row.cell, "retry"), { icon: "again", kind: "small", name: `Retry ${row.cell}` }),
      command(`Move ${row.cell}`, () => move(row), { icon: "leave", kind: "quiet.small.square" }),
      command(`Withdraw ${row.cell}`, () => withdraw(row.cell), { icon: "cross", kind: "quiet.small.square" }),
    ], "tools"],
  ]);
}
