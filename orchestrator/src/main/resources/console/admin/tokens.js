import { get, send } from "../farm/http.js";
import { identity } from "../farm/session.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { field, input, select } from "../ui/form.js";
import { counted, day, sentence } from "../ui/format.js";
import { callout, card } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { showSecrets } from "./secret.js";

/** @typedef {{id: number, name: string, role: string, channels: string[], created_at: string, revoked_at: string | null}} Token */

/** @type {[string, string][]} */
const ROLES = [
  ["viewer", "Viewer: looks and exports"],
  ["operator", "Operator: also loads cells and runs tests"],
  ["admin", "Admin: also manages the farm"],
  ["agent", "Agent: a computer that drives channels"],
];

/** @param {import("../shell/view.js").View} view */
export function tokensPart(view) {
  return view.follow(10_000, () => get("tokens"), (/** @type {{tokens: Token[]}} */ { tokens }) => card("Tokens", table(tokens, [
    ["Name", (token) => h("strong", token.name)],
    ["Role", ({ role, channels }) => sentence(role) + (channels.length > 0 ? ` for ${counted(channels.length, "channel")}` : "")],
    ["Made", (token) => day(token.created_at)],
    ["State", (token) => (token.revoked_at ? badge("revoked", `Revoked ${day(token.revoked_at)}`) : badge("valid"))],
    ["", (token) => !token.revoked_at && button("Revoke", () => revoke(token, view.refresh), { kind: "small", name: `Revoke ${token.name}` }), "tools"],
  ]), button("New token", () => create(view.refresh), { icon: "plus", kind: "primary" })));
}

/** @param {() => unknown} changed */
function create(changed) {
  const [name, role, channels] = [input({ name: "name", required: true }), select(ROLES, "operator", { name: "role" }), input()];
  const channelsField = field("Channels", channels, "The only ones that it may speak for, with commas between. Empty for any that no other agent has.");
  channelsField.hidden = true;
  role.addEventListener("change", () => (channelsField.hidden = role.value !== "agent"));
  ask("New token", [field("Name", name, "The audit trail records it, so give each person their own."), field("Role", role), channelsField], "Make", async () => {
    const forAgent = role.value === "agent";
    const { token } = await send("POST", "tokens", { name: name.value.trim(), role: role.value, channels: forAgent ? channels.value.split(/[\s,]+/).filter(Boolean) : [] });
    showSecrets(`Token for ${name.value.trim()}`, { Token: token, ...(forAgent ? {} : { "Sign-in link": `${location.origin}/#token=${token}` }) });
    changed();
  });
}

/**
 * @param {Token} token
 * @param {() => unknown} changed
 */
function revoke({ id, name, role }, changed) {
  ask(`Revoke ${name}?`, [
    h("p", "It stops working at once, and for good."),
    role === "agent" && callout("danger", "The agent's runs go on, and cannot be stopped from the farm until it has a new token. Stop them first."),
    name === identity()?.name && callout("caution", "You are signed in under this name, and may be signed out."),
  ], "Revoke", () => send("DELETE", `tokens/${id}`).then(changed), { danger: true });
}
