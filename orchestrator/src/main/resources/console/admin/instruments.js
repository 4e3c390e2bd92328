import { get } from "../farm/http.js";
import { listed } from "../rack/commands.js";
import { badge } from "../ui/badge.js";
import { h } from "../ui/dom.js";
import { NONE, counted, day, moment } from "../ui/format.js";
import { callout, card, empty } from "../ui/layout.js";
import { table } from "../ui/table.js";

/**
 * @import { View } from "../shell/view.js"
 * @typedef {{name: string, connected: boolean, last_seen: string | null, channels: string[], drivers: string[], tokens: number[]}} Agent
 * @typedef {{channel: string, driver: string, state: string, calibrated_at: string | null, due_at: string | null, certificates: {reference: string}[]}} Calibration
 */

const URGENCY = ["overdue", "due_soon", "never", "valid"];

/** @param {View} view */
export function agentsPart(view) {
  return view.follow(5000, () => get("agents"), (/** @type {{agents: Agent[]}} */ { agents }) => card("Agents", agents.length === 0
    ? empty("rack", "No agents yet", "Make an agent's token under Tokens, and start the agent with it on the computer that the instruments are wired to.")
    : table(agents, [
      ["Name", (agent) => h("strong", agent.name)],
      ["State", (agent) => badge(agent.connected ? "connected" : "offline")],
      ["Last heard", (agent) => (agent.connected ? "Now" : moment(agent.last_seen))],
      ["Channels", (agent) => listed(agent.channels) || NONE, "prose"],
      ["Instruments", (agent) => agent.drivers.join(", ") || NONE],
      ["Valid tokens", (agent) => agent.tokens.length, "number"],
    ])));
}

/** @param {View} view */
export function calibrationPart(view) {
  return view.follow(30_000, () => get("calibrations"), (/** @type {{channels: Calibration[]}} */ { channels }) => {
    const wanting = channels.filter(({ state }) => state !== "valid");
    return [
      wanting.length > 0 && callout("info", [`${counted(wanting.length, "channel")} to calibrate. That is done at the instrument, against a reference meter, with `, h("code", "cellfarm calibrate"), "."]),
      card("Calibration", channels.length === 0
        ? empty("rack", "No channels yet", "Each channel is listed here once its agent has connected.")
        : table(channels.sort((one, other) => URGENCY.indexOf(one.state) - URGENCY.indexOf(other.state)), [
          ["Channel", (row) => h("strong", row.channel)],
          ["Instrument", (row) => row.driver],
          ["State", ({ state }) => badge(state, state === "never" ? "Never calibrated" : undefined)],
          ["Calibrated", (row) => day(row.calibrated_at)],
          ["Due", (row) => day(row.due_at)],
          ["Against", (row) => [...new Set(row.certificates.map((certificate) => certificate.reference))].join(", ") || NONE, "prose"],
        ])),
    ];
  });
}
