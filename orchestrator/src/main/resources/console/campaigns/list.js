import { mayChange } from "../farm/session.js";
import { badge } from "../ui/badge.js";
import { linkButton } from "../ui/button.js";
import { h } from "../ui/dom.js";
import { NONE, counted, day, moment } from "../ui/format.js";
import { empty, meter, pageHead } from "../ui/layout.js";
import { PagedList } from "../ui/paged.js";
import { table } from "../ui/table.js";

/** @param {import("../shell/view.js").View} view */
export async function campaignsPage(view) {
  const create = () => mayChange() && linkButton("New campaign", "#/campaigns/new", { icon: "plus", kind: "primary" });
  /** @type {PagedList<import("./page.js").Summary>} */
  const list = new PagedList("campaigns", "campaigns", (campaigns) => (campaigns.length === 0
    ? empty("campaign", "No campaigns yet", "A campaign ages cells under a matrix of stresses, tests them at intervals, and forecasts their life. Begin from an example.", create())
    : table(campaigns, [
      ["Campaign", ({ id, name, cell_type: type }) => [h("a", { href: `#/campaigns/${id}` }, name), h("small", type)]],
      ["State", (campaign) => badge(campaign.state)],
      ["Progress", (campaign) => [meter("Progress", campaign.progress), h("small", `${campaign.ended_cells} of ${counted(campaign.cell_count, "cell")} ended`)]],
      ["Needs you", ({ open_tasks: tasks, held_cells: held }) => (tasks + held > 0 ? badge("action", `${tasks + held} to do`) : NONE)],
      ["Next due", (campaign) => moment(campaign.next_due_at)],
      ["Started", (campaign) => day(campaign.started_at)],
    ])));
  await view.keepFresh(4000, () => list.refresh());
  view.show("Campaigns", pageHead("Campaigns", { about: "Accelerated ageing that runs itself.", actions: create() }), h("div.card", list.element));
}
