import { at, get, send } from "../farm/http.js";
import { isAdmin } from "../farm/session.js";
import { chart } from "../plot/chart.js";
import { badge } from "../ui/badge.js";
import { button, command } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { counted, moment, quantity, sentence } from "../ui/format.js";
import { callout, card, empty, pageHead, stats } from "../ui/layout.js";
import { cellLink } from "../ui/links.js";
import { table } from "../ui/table.js";
import { askReading, askSetPoint, showSetUp } from "./dialogs.js";

/**
 * @typedef {object} Chamber
 * @property {string} name
 * @property {string} kind
 * @property {string} address
 * @property {number} min_c
 * @property {number} max_c
 * @property {number} tolerance_k
 * @property {number} soak_s
 * @property {string[]} channels
 * @property {string} state
 * @property {string} reason
 * @property {number | null} set_point_c
 * @property {number | null} temperature_c
 * @property {string | null} read_at
 * @property {number[]} next_c
 * @property {number[]} waits_for_runs
 * @property {{cell: string, channel: string | null, temperature_c: number | null, state: string, reason: string}[]} cells
 *
 * @typedef {{read_at: string, temperature_c: number, set_point_c: number | null}} ChamberReading
 */

/** @param {import("../shell/view.js").View} view */
export function chambersPage(view) {
  const add = () => isAdmin() && button("Add a chamber", () => showSetUp(null, view.refresh), { icon: "plus", kind: "primary" });
  const load = async () => {
    /** @type {{chambers: Chamber[]}} */
    const { chambers } = await get("chambers");
    return Promise.all(chambers.map(async (chamber) => ({ chamber, ...(await get(at`chambers/${chamber.name}/readings`, { limit: 500 })) })));
  };
  view.show("Chambers",
    pageHead("Chambers", { about: "Cells in one chamber wait for each other before its temperature changes.", actions: add() }),
    view.follow(3000, load, (all) => (all.length === 0
      ? h("div.card", empty("chamber", "No chambers yet", "An administrator adds each chamber with the channels that lead into it: a Watlow F4, or any other that a person sets by hand.", add()))
      : h("div.columns.top", all.map(({ chamber, readings }) => chamberCard(chamber, readings, view.refresh))))));
}

/**
 * @param {Chamber} chamber
 * @param {ChamberReading[]} readings newest first
 * @param {() => unknown} changed
 */
function chamberCard(chamber, readings, changed) {
  const { name, state, reason, cells, next_c: nextC, waits_for_runs: awaited } = chamber;
  const kind = "small";
  const degrees = (/** @type {number | null} */ value) => quantity(value, 1, "°C");
  const figures = stats([
    ["Temperature", h("span.reading", degrees(chamber.temperature_c)), chamber.read_at && `read ${moment(chamber.read_at)}`],
    ["Set point", degrees(chamber.set_point_c), `± ${chamber.tolerance_k} K`],
    ["Controller", chamber.kind === "manual" ? "By hand" : "Watlow F4", counted(chamber.channels.length, "channel")],
  ]);
  figures.classList.toggle("stale", state === "silent");
  return card(name, [
    reason && callout(state === "fault" ? "danger" : "caution", sentence(reason),
      state === "fault" && command("Clear", () => send("POST", at`chambers/${name}/clear`).then(changed), { kind })),
    state === "confirming" && callout("caution", `Set this chamber to ${degrees(chamber.set_point_c)}, and enter its reading once it is there.`),
    nextC.length > 0 && callout("info", `Next: ${nextC.map(degrees).join(", then ")}${awaited.length > 0 ? `, after ${counted(awaited.length, "run")}` : ""}.`,
      command("Cancel", () => send("DELETE", at`chambers/${name}/set-points`).then(changed), { kind })),
    figures,
    history(readings),
    h("div.actions",
      command("Set temperature", () => askSetPoint(chamber, changed), { icon: "chamber", kind }),
      chamber.kind === "manual" && command("Enter a reading", () => askReading(chamber, changed), { icon: "check", kind }),
      isAdmin() && button("Set-up", () => showSetUp(chamber, changed), { icon: "admin", kind: "quiet.small" })),
    cells.length > 0 && table(cells, [
      ["Cell", ({ cell }) => cellLink(cell)],
      ["Channel", ({ channel }) => channel ?? "Stored"],
      ["Its sensor", (cell) => degrees(cell.temperature_c), "number"],
      ["State", (cell) => h("span", { title: cell.reason }, badge(cell.state))],
    ]),
  ], badge(state));
}

/** @param {ChamberReading[]} readings newest first */
function history(readings) {
  const rising = [...readings].reverse();
  const hours = rising.map((reading) => (Date.parse(reading.read_at) - Date.parse(readings[0].read_at)) / 3.6e6);
  const inDays = hours[0] < -72;
  const x = hours.map((value) => (inDays ? value / 24 : value));
  return chart({
    title: "Temperature of the chamber",
    x: { label: `${inDays ? "Days" : "Hours"} from the latest reading`, leastSpan: 0.1 },
    y: { label: "Temperature / °C", leastSpan: 4 },
    series: rising.length === 0 ? [] : [
      { label: "Set point", x, y: rising.map((reading) => reading.set_point_c), colour: 7, style: "dashed" },
      { label: "Read", x, y: rising.map((reading) => reading.temperature_c), colour: 2, style: rising.length < 30 ? "both" : "line" },
    ],
    heightPx: 170,
    empty: "No readings yet",
  });
}
