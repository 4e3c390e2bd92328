import { at, get, send } from "../farm/http.js";
import { mayChange } from "../farm/session.js";
import { badge, lookOf } from "../ui/badge.js";
import { fill, h, redraw } from "../ui/dom.js";
import { input } from "../ui/form.js";
import { moment, sentence, whole, words } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { callout, card, dotted, pageHead } from "../ui/layout.js";
import { messageOf } from "../ui/toast.js";

/**
 * @typedef {{channel: string, state: string, serial: string | null, grade: string | null, instruction: string}} Place
 * @typedef {{state: string, instruction: string, progress: Record<string, number>, to_load: string[], next_due_at: string | null, channels: Place[]}} Station
 * @typedef {{outcome: string, instruction: string, holding: string | null, serial: string | null, grade: string | null}} Scan
 */

/**
 * Works with nothing but a barcode scanner, which types a code and then Enter or Tab.
 * @param {import("../shell/view.js").View} view
 */
export async function stationPage(view) {
  const [name] = view.names;
  const path = at`lots/${name}`;
  const [answer, next, counts, places, wanted] = [h("div.answer", { role: "status" }), h("div"), h("span"), h("div.places"), h("div")];
  const code = input({ id: "scan", placeholder: "Scan a cell, then its channel", "aria-label": "Scanned code", autocapitalize: "off" });
  /** @type {string | null} */
  let holding = null;
  // A scanner is faster than the farm, and each scan depends on the answer before it.
  let turn = Promise.resolve();
  const scan = (/** @type {string} */ scanned) => (turn = turn.then(async () => {
    /** @type {Scan} */
    const result = await send("POST", `${path}/scan`, { code: scanned, holding })
      .catch((error) => ({ outcome: "refused", instruction: `${messageOf(error)}. Scan the cell again.`, holding: null, serial: null, grade: null }));
    holding = result.holding;
    showAnswer(answer, result);
    view.refresh();
  }));
  const show = (/** @type {Station} */ station) => {
    const { done, testing, waiting, to_load: toLoad } = station.progress;
    redraw(next, station.instruction, () => callout("info", [h("strong", "Next: "), sentence(station.instruction)]));
    redraw(counts, station.progress, () => dotted(`${whole(toLoad)} to load`, `${whole(testing)} testing`, `${whole(waiting)} waiting`, `${whole(done)} done`));
    redraw(places, station.channels, () => station.channels.map(drawPlace));
    redraw(wanted, [station.to_load, station.next_due_at], () => (station.to_load.length > 0 || station.next_due_at) && card("Wanted on the rack", [
      h("div.actions", station.to_load.map((serial) => h("code", serial))),
      station.next_due_at && h("p.muted", `More cells are due ${moment(station.next_due_at)}.`),
    ]));
  };
  show(await get(`${path}/station`));
  showAnswer(answer, { outcome: "ready", instruction: "Scan a cell to begin.", holding: null, serial: null, grade: null });
  view.show(`Station for ${name}`,
    pageHead("Screening station", { parent: [name, at`#/lots/${name}/overview`], about: counts }),
    mayChange() && h("div.scanner.card", answer, code), next, places, wanted);
  listen(code, scan, view.signal);
  await view.keepFresh(1000, async () => show(await get(`${path}/station`)));
}

/**
 * Whatever has the focus, typing goes to the box, so that a stray touch never loses a scan or presses a button with it.
 * @param {HTMLInputElement} code
 * @param {(scanned: string) => unknown} scan
 * @param {AbortSignal} signal
 */
function listen(code, scan, signal) {
  addEventListener("keydown", (event) => {
    if (event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey && !document.querySelector("dialog")) {
      code.focus();
    }
  }, { signal });
  code.addEventListener("keydown", (event) => {
    if (["Enter", "Tab"].includes(event.key) && code.value.trim()) {
      event.preventDefault();
      scan(code.value.trim());
      code.value = "";
    }
  });
  // After the router has put the focus on the page.
  setTimeout(() => code.focus());
}

/**
 * @param {HTMLElement} element
 * @param {Scan} scan
 */
function showAnswer(element, { outcome, instruction, serial, grade }) {
  const graded = outcome === "told" && grade !== null && grade !== "incomplete" ? grade : null;
  const state = graded ?? { started: "waiting", refused: "refused" }[outcome];
  const { tone, symbol } = state ? lookOf(state) : { tone: outcome === "ready" ? "plain" : "info", symbol: /** @type {const} */ ("scan") };
  const headline = graded ? words(graded) : { holding: "In hand", started: "Started", refused: "Not done", ready: "Ready" }[outcome];
  element.dataset.tone = tone;
  element.dataset.outcome = outcome;
  fill(element, icon(symbol), h("div", h("h2", dotted(headline, serial)), h("p", sentence(instruction))));
}

/** @param {Place} place */
function drawPlace({ channel, state, serial, grade, instruction }) {
  // Only a pass is green here, so that a cell under test is never taken for one.
  const shown = state === "unload" ? (grade && grade !== "incomplete" ? grade : "done") : state === "testing" ? "waiting" : state;
  return h("article.place", { "data-tone": lookOf(shown).tone, "data-state": state, "data-channel": channel },
    h("header.spread", h("h3", channel), badge(shown, words(shown === grade ? shown : state))),
    h("strong", serial ?? " "),
    h("small", sentence(instruction)));
}
