import { exportButton } from "../farm/download.js";
import { get, send } from "../farm/http.js";
import { badge } from "../ui/badge.js";
import { command } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h, redraw } from "../ui/dom.js";
import { counted, day, moment, quantity, sentence } from "../ui/format.js";
import { card, dotted, meter, pageHead, stats, tabs } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { cellsTable } from "./cells.js";
import { drawPlan } from "./plan.js";
import { drawResults } from "./results.js";

/**
 * @import { View } from "../shell/view.js"
 *
 * @typedef {object} Summary
 * @property {number} id
 * @property {string} name
 * @property {string} description
 * @property {string} state
 * @property {string} cell_type
 * @property {string} started_at
 * @property {string | null} ended_at
 * @property {number} cell_count
 * @property {number} ended_cells
 * @property {number} held_cells
 * @property {number} open_tasks
 * @property {number} progress
 * @property {string | null} next_due_at
 *
 * @typedef {{id: string, kind: string, text: string}} Task
 * @typedef {{campaign: Summary, cells: import("./cells.js").CampaignCell[], tasks: Task[]}} Campaign
 */

/** @param {View} view */
export async function campaignPage(view) {
  const [id, wantedPart] = view.names;
  const path = `campaigns/${id}`;
  const [head, figures, todo, cellsCard] = [h("div"), h("div"), h("div"), h("div.card")];
  const [partLinks, makePart] = tabs(`#/${path}`, {
    cells: ["Cells", () => cellsCard],
    results: ["Results", () => view.follow(10_000, () => get(`${path}/results`), drawResults)],
    plan: ["Plan", () => view.follow(600_000, () => get(`${path}/plan`), ({ file, plan }) =>
      h("div.columns.top", card("Campaign file", h("pre", file.text)), card("Plan at the start", drawPlan(plan))))],
  }, wantedPart);
  const show = (/** @type {Campaign} */ { campaign, cells, tasks }) => {
    redraw(head, campaign.state, () => headOf(campaign, view));
    redraw(figures, campaign, () => figuresOf(campaign));
    redraw(todo, tasks, () => tasks.length > 0 && tasksCard(path, tasks, view.refresh));
    redraw(cellsCard, cells, () => cellsTable(path, cells, view.refresh));
  };
  /** @type {Campaign} */
  const first = await get(path);
  show(first);
  view.show(first.campaign.name, head, figures, todo, partLinks, makePart());
  await view.keepFresh(2000, async () => show(await get(path)));
}

/**
 * @param {Summary} campaign
 * @param {View} view
 */
function headOf({ id, name, description, state, cell_type: type }, view) {
  const order = (/** @type {string} */ verb) => () => send("POST", `campaigns/${id}/${verb}`).then(view.refresh);
  const cancel = () => ask(`End ${name} for good?`, h("p", "Its runs are stopped, and it cannot be resumed. The results so far stay."),
    "End the campaign", order("cancel"), { danger: true });
  const report = (/** @type {string} */ title, /** @type {string} */ about, /** @type {string} */ ending) =>
    ({ title, about, path: `campaigns/${id}/report.${ending}`, fileName: `${name}.${ending}` });
  return pageHead(name, {
    parent: ["Campaigns", "#/campaigns"],
    status: badge(state),
    about: dotted(type, description),
    actions: [
      state === "running" && command("Pause", order("pause"), { icon: "pause" }),
      state === "paused" && command("Resume", order("resume"), { icon: "play", kind: "primary" }),
      ["running", "paused"].includes(state) && command("End", cancel, { icon: "stop" }),
      exportButton([report("Report", "One page with its plots, to print and sign", "html"), report("Workbook", "The same tables, for Excel", "xlsx")], "Reports"),
    ],
  });
}

/** @param {Summary} campaign */
function figuresOf(campaign) {
  return stats([
    ["Progress", quantity(100 * campaign.progress, 0, "%"), meter("Progress", campaign.progress)],
    ["Cells ended", `${campaign.ended_cells} of ${campaign.cell_count}`, campaign.held_cells > 0 && `${counted(campaign.held_cells, "cell")} held for you`],
    ["Started", day(campaign.started_at)],
    campaign.ended_at ? ["Ended", day(campaign.ended_at)] : campaign.next_due_at !== null && ["Next due", moment(campaign.next_due_at)],
  ]);
}

/**
 * @param {string} path
 * @param {Task[]} tasks
 * @param {() => unknown} changed
 */
function tasksCard(path, tasks, changed) {
  const confirm = (/** @type {Task[]} */ done) => send("POST", `${path}/confirm`, { tasks: done.map((task) => task.id) }).finally(changed);
  const confirmAll = () => ask(`Confirm ${counted(tasks.length, "move")}?`, h("p", "Only if every cell is where the list says. Tests start on them at once."),
    "They are all done", () => confirm(tasks));
  return card("What to load and unload", table(tasks, [
    ["Do", (task) => badge("action", sentence(task.kind))],
    ["What", (task) => sentence(task.text), "prose"],
    ["", (task) => command("Done", () => confirm([task]), { icon: "check", kind: "small", name: `Done: ${task.text}` }), "tools"],
  ]), tasks.length > 1 && command("All done", confirmAll, { icon: "check", kind: "primary" }));
}
