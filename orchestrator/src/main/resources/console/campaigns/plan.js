import { h } from "../ui/dom.js";
import { NONE, bytes, counted, duration, quantity, significant, whole } from "../ui/format.js";
import { stats } from "../ui/layout.js";
import { table } from "../ui/table.js";

/**
 * @typedef {object} Plan
 * @property {string} name
 * @property {{number: number, name: string, cells: number, round_cycles: number, round_s: number, peak_current_a: number}[]} conditions
 * @property {{cell: string, condition: number, channel: string, chamber: string | null, keeps_channel: boolean}[]} cells
 * @property {{name: string, temperature_c: number}[]} chambers
 * @property {number} channels_held
 * @property {number} channels_shared
 * @property {number} round_s
 * @property {number} round_bytes
 * @property {number | null} longest_s
 * @property {number | null} most_bytes
 * @property {import("../farm/types.js").Problem[]} warnings
 */

/** @param {Plan} plan */
export function drawPlan(plan) {
  const chambers = plan.chambers.map(({ name, temperature_c: temperatureC }) => `${name} at ${quantity(temperatureC, 0, "°C")}`);
  return [
    stats([
      ["Cells", whole(plan.cells.length), counted(plan.conditions.length, "condition")],
      ["Channels", whole(plan.channels_held + plan.channels_shared), plan.channels_shared > 0 && `${plan.channels_shared} shared by stored cells`],
      ["A round", duration(plan.round_s), bytes(plan.round_bytes)],
      ["At most", plan.longest_s === null ? "Until they fade" : duration(plan.longest_s), plan.most_bytes !== null && bytes(plan.most_bytes)],
    ]),
    chambers.length > 0 && h("p.muted", `Chambers: ${chambers.join(", ")}`),
    table(plan.conditions, [
      ["Condition", (condition) => condition.name, "prose"],
      ["Cells", (condition) => condition.cells, "number"],
      ["A round", (condition) => duration(condition.round_s), "number"],
      ["Peak / A", (condition) => significant(condition.peak_current_a, 3), "number"],
    ]),
    h("details", h("summary", "Where each cell goes"), table(plan.cells, [
      ["Cell", (cell) => cell.cell],
      ["Condition", (cell) => plan.conditions.find(({ number }) => number === cell.condition)?.name],
      ["Channel", (cell) => cell.channel + (cell.keeps_channel ? "" : " (shared)")],
      ["Chamber", (cell) => cell.chamber ?? NONE],
    ])),
  ];
}
