import { isAdmin } from "../farm/session.js";
import { h } from "../ui/dom.js";
import { empty, pageHead, tabs } from "../ui/layout.js";
import { auditPart } from "./audit.js";
import { agentsPart, calibrationPart } from "./instruments.js";
import { storagePart } from "./storage.js";
import { tokensPart } from "./tokens.js";
import { webhooksPart } from "./webhooks.js";

/** @type {Record<string, [string, (view: import("../shell/view.js").View) => HTMLElement]>} */
const PARTS = {
  tokens: ["Tokens", tokensPart],
  agents: ["Agents", agentsPart],
  calibration: ["Calibration", calibrationPart],
  webhooks: ["Webhooks", webhooksPart],
  storage: ["Storage and analysis", storagePart],
  audit: ["Audit trail", auditPart],
};

/** @param {import("../shell/view.js").View} view */
export function adminPage(view) {
  const [partLinks, makePart] = tabs("#/admin", PARTS, view.names[0]);
  view.show("Administration", pageHead("Administration"), isAdmin()
    ? [partLinks, makePart(view)]
    : h("div.card", empty("key", "For administrators", "Sign in with an administrator's token to manage tokens, agents and webhooks.")));
}
