import { get, send } from "../farm/http.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { ask, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { choice, field, input } from "../ui/form.js";
import { moment, sentence } from "../ui/format.js";
import { card, empty } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { tell } from "../ui/toast.js";
import { showSecrets } from "./secret.js";

/**
 * @typedef {{id: number, url: string, kinds: string[], pending: number, failed: number, delivered_at: string | null, failure: string | null}} Webhook
 * @typedef {{message: string, state: string, attempts: number, attempted_at: string | null, failure: string | null}} Delivery
 */

/** @type {Record<string, string>} */
const KINDS = { trip: "Trips", finish: "Finishes", action: "Things to do", routine: "Routine runs" };

/** @param {import("../shell/view.js").View} view */
export function webhooksPart(view) {
  const kind = "small";
  return view.follow(5000, () => get("webhooks"), (/** @type {{webhooks: Webhook[]}} */ { webhooks }) => card("Webhooks", webhooks.length === 0
    ? empty("bell", "No webhooks yet", "Add the address of a chat or paging service, and the farm tells it of trips, finishes and things to do.")
    : table(webhooks, [
      ["Address", (hook) => [hook.url, h("small", hook.kinds.map((name) => KINDS[name] ?? name).join(", "))], "prose"],
      ["State", (hook) => [stateOf(hook), hook.failure && h("small", sentence(hook.failure))]],
      ["Last delivered", (hook) => moment(hook.delivered_at)],
      ["", (hook) => [
        hook.pending + hook.failed > 0 && button("Retry", () => send("POST", `webhooks/${hook.id}/retry`).then(view.refresh), { kind }),
        button("Test", () => test(hook), { kind }),
        button("Deliveries", () => showDeliveries(hook), { kind }),
        button("Remove", () => remove(hook, view.refresh), { icon: "bin", kind: "quiet.small.square" }),
      ], "tools"],
    ]), button("Add a webhook", () => add(view.refresh), { icon: "plus", kind: "primary" })));
}

/** @param {Webhook} webhook */
function stateOf({ failed, pending }) {
  return failed > 0 ? badge("failed", `${failed} given up`) : pending > 0 ? badge("pending", `${pending} waiting`) : badge("delivered", "Up to date");
}

/** @param {() => unknown} changed */
function add(changed) {
  const url = input({ name: "url", type: "url", required: true });
  const kinds = new Set(["trip", "finish", "action"]);
  ask("Add a webhook", [
    field("Address", url, "It gets each notice as JSON, by POST."),
    h("div.checks", Object.entries(KINDS).map(([name, label]) => h("label", choice(label, kinds, name, () => {}), label))),
  ], "Add", async () => {
    const { secret } = await send("POST", "webhooks", { url: url.value.trim(), kinds: [...kinds] });
    showSecrets("Webhook added", { "Secret that signs its calls": secret });
    changed();
  });
}

/** @param {Webhook} webhook */
async function test({ id }) {
  const { delivered, failure } = await send("POST", `webhooks/${id}/test`);
  if (!delivered) {
    throw new Error(`The test was not delivered: ${failure}`);
  }
  tell("The test was delivered.");
}

/**
 * @param {Webhook} webhook
 * @param {() => unknown} changed
 */
function remove({ id, url }, changed) {
  ask("Remove this webhook?", h("p", h("code", url), " is told nothing more."), "Remove", () => send("DELETE", `webhooks/${id}`).then(changed), { danger: true });
}

/** @param {Webhook} webhook */
async function showDeliveries({ id }) {
  /** @type {{deliveries: Delivery[]}} */
  const { deliveries } = await get(`webhooks/${id}/deliveries`, { limit: 50 });
  openDialog("Latest deliveries", deliveries.length === 0 ? h("p.muted", "There has been nothing to tell yet.") : table(deliveries, [
    ["Notice", (delivery) => [sentence(delivery.message), delivery.failure && h("small", delivery.failure)], "prose"],
    ["State", (delivery) => badge(delivery.state)],
    ["Attempts", (delivery) => delivery.attempts, "number"],
    ["Last tried", (delivery) => moment(delivery.attempted_at)],
  ]), { wide: true });
}
