import { get, send } from "../farm/http.js";
import { chart } from "../plot/chart.js";
import { button } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { NONE, bytes, counted, day, sentence, whole } from "../ui/format.js";
import { callout, card, stats } from "../ui/layout.js";
import { runLink } from "../ui/links.js";
import { table } from "../ui/table.js";

/**
 * @typedef {object} Storage
 * @property {"ok" | "warning" | "critical" | "unknown"} level
 * @property {string} message
 * @property {number} database_bytes
 * @property {number | null} free_bytes
 * @property {number | null} total_bytes
 * @property {number | null} growth_bytes_per_day
 * @property {number | null} days_left
 * @property {{taken_at: string, file_bytes: number} | null} last_backup
 * @property {number} archived_runs
 * @property {number} archived_bytes
 * @property {{measured_at: string, database_bytes: number}[]} history
 *
 * @typedef {{waiting: number, parked: {run_id: number, step_count: number, attempts: number, failure: string}[]}} Jobs
 */

const TONES = /** @type {const} */ ({ ok: "good", warning: "caution", critical: "danger", unknown: "info" });

/** @param {import("../shell/view.js").View} view */
export function storagePart(view) {
  return h("div.stack", view.follow(30_000, () => get("storage"), drawStorage), view.follow(5000, () => get("jobs"), (jobs) => drawJobs(jobs, view.refresh)));
}

/** @param {Storage} storage */
function drawStorage(storage) {
  const { history, last_backup: backup, growth_bytes_per_day: growth, days_left: daysLeft } = storage;
  return [
    callout(TONES[storage.level], sentence(storage.message)),
    stats([
      ["Database", bytes(storage.database_bytes), growth !== null && growth > 0 && `grows ${bytes(growth)} a day`],
      ["Free on its disk", bytes(storage.free_bytes), storage.total_bytes !== null && `of ${bytes(storage.total_bytes)}`],
      ["Lasts", daysLeft === null ? NONE : counted(Math.floor(daysLeft), "day"), daysLeft === null && "no growth is known yet"],
      ["Last backup", backup ? day(backup.taken_at) : "None", backup ? bytes(backup.file_bytes) : ["make one with ", h("code", "cellfarm backup")]],
      ["Archived", counted(storage.archived_runs, "run"), bytes(storage.archived_bytes)],
    ]),
    history.length > 1 && card("Size of the database", chart({
      title: "Size of the database",
      x: { label: "Days from today", kind: "whole" },
      y: { label: "GB", including: 0 },
      series: [{ x: history.map((row) => (Date.parse(row.measured_at) - Date.now()) / 864e5), y: history.map((row) => row.database_bytes / 1e9) }],
      heightPx: 220,
    })),
  ];
}

/**
 * @param {Jobs} jobs
 * @param {() => unknown} changed
 */
function drawJobs({ waiting, parked }, changed) {
  return card("Analysis", [
    h("p.muted", `${counted(waiting, "job")} waiting, ${whole(parked.length)} given up.`),
    parked.length > 0 && table(parked, [
      ["Run", (job) => runLink(job.run_id)],
      ["Step", (job) => job.step_count, "number"],
      ["Attempts", (job) => job.attempts, "number"],
      ["Failure", (job) => job.failure, "prose"],
    ]),
  ], parked.length > 0 && button("Try them again", () => send("POST", "jobs/retry").then(changed), { icon: "again", kind: "small" }));
}
