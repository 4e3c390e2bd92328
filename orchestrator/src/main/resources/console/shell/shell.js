import { channels, connection, followRack, onRack } from "../farm/live.js";
import { identity, isAdmin, mayChange } from "../farm/session.js";
import { openCount } from "../notices/open.js";
import { countStates } from "../rack/state.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { fill, h, redraw, setAttribute } from "../ui/dom.js";
import { duration } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { toasts } from "../ui/toast.js";
import { estopButton } from "./estop.js";
import { Router } from "./router.js";
import { brand } from "./sign-in.js";
import { themeButton } from "./theme.js";

/** @type {[string, string, import("../ui/icons.js").IconName, (() => boolean)?][]} */
const SECTIONS = [
  ["", "Rack", "rack"],
  ["runs", "Runs", "run"],
  ["cells", "Cells", "cell"],
  ["regimes", "Regimes", "regime"],
  ["campaigns", "Campaigns", "campaign"],
  ["lots", "Lots", "lot"],
  ["chambers", "Chambers", "chamber"],
  ["notices", "Notices", "bell"],
  ["import", "Import", "upload", mayChange],
  ["admin", "Admin", "admin", isAdmin],
];

/**
 * The frame around every page.
 * @param {() => void} signOut
 * @param {AbortSignal} signal aborted on signing out
 */
export function showShell(signOut, signal) {
  const links = SECTIONS.filter(([, , , allowed]) => allowed?.() ?? true)
    .map(([name, label, symbol]) => h("a", { href: `#/${name}` }, icon(symbol), label));
  const status = h("p.connection");
  const summary = h("p.summary", { role: "status" });
  const main = h("main", { tabindex: -1 });
  let pageTitle = "";

  const update = () => {
    const { lost, silentS } = connection();
    const counts = countStates(channels());
    const tripped = counts.get("tripped");
    document.body.classList.toggle("lost", lost);
    document.title = `${lost ? "⚠ No connection · " : tripped ? `⚠ ${tripped} tripped · ` : ""}${pageTitle} · cellfarm`;
    const text = lost ? `Connection lost. Not updated for ${duration(Math.round(silentS))}` : "Live";
    redraw(status, text, () => [icon(lost ? "offline" : "live"), text]);
    redraw(summary, [...counts], () => [...counts].map(([state, count]) => h("a", { href: "#/" }, badge(state, `${count} ${state}`))));
  };
  const titled = (/** @type {string} */ title) => {
    pageTitle = title;
    const section = `#/${/^#\/([a-z]*)/.exec(location.hash)?.[1] ?? ""}`.replace("compare", "cells");
    links.forEach((link) => setAttribute(link, "aria-current", link.getAttribute("href") === section && "page"));
    update();
  };

  fill(document.body,
    button("Skip to the page", () => main.focus(), { kind: "skip" }),
    h("header.bar", status, summary,
      h("p.who", icon(mayChange() ? "key" : "eye"), `${identity()?.name}${mayChange() ? "" : " (view only)"}`), mayChange() && estopButton()),
    h("nav.side", { "aria-label": "Console" }, brand(), links, themeButton(),
      h("button.sign-out", { type: "button", onclick: signOut }, icon("leave"), "Sign out")),
    main, toasts);
  links[SECTIONS.findIndex(([name]) => name === "notices")].append(openCount(signal));
  followRack(signal);
  onRack(update, signal);
  new Router(main, titled, signal);
}
