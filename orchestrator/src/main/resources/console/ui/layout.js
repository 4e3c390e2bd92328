import { h } from "./dom.js";
import { icon } from "./icons.js";

/**
 * @import { Content } from "./dom.js"
 * @import { IconName } from "./icons.js"
 * @import { Tone } from "./badge.js"
 */

/**
 * @param {string} title
 * @param {{parent?: [string, string], status?: Content, about?: Content, actions?: Content}} [parts] `parent` is a label and a link
 */
export function pageHead(title, { parent, status, about, actions } = {}) {
  return h("header.page-head",
    h("div",
      parent && h("a.parent", { href: parent[1] }, icon("left"), parent[0]),
      h("div.page-title", h("h1", title), status),
      about && h("p.about", about)),
    h("div.actions", actions));
}

/**
 * @param {string} title
 * @param {Content} body
 * @param {Content} [tools] at the right of the title
 */
export function card(title, body, tools) {
  return h("section.card", { "aria-label": title }, h("header", h("h2", title), tools && h("div.actions", tools)), body);
}

/**
 * What an empty place is for, and what to do next.
 * @param {IconName} symbol
 * @param {string} title
 * @param {Content} advice
 * @param {Content} [actions]
 */
export function empty(symbol, title, advice, actions) {
  return h("div.empty", icon(symbol), h("h2", title), h("p", advice), actions && h("div.actions", actions));
}

/**
 * @param {Tone} tone
 * @param {Content} text
 * @param {Content} [actions]
 */
export function callout(tone, text, actions) {
  const symbol = tone === "good" ? "check" : tone === "caution" || tone === "danger" ? "warning" : "info";
  return h("div.callout", { "data-tone": tone }, icon(symbol), h("div.callout-text", text), actions && h("div.actions", actions));
}

/** @param {([string, Content, Content?] | false | null | undefined)[]} figures each a label, a value and a note */
export function stats(figures) {
  return h("dl.stats", figures.map((figure) => figure && h("div", h("dt", figure[0]), h("dd", figure[1]), figure[2] && h("dd.note", figure[2]))));
}

/** @param {([string, Content] | false | null | undefined)[]} pairs */
export function facts(pairs) {
  return h("dl.facts", pairs.map((pair) => pair && [h("dt", pair[0]), h("dd", pair[1])]));
}

/**
 * @param {string} label
 * @param {number} share from 0 to 1
 */
export function meter(label, share) {
  return h("progress", { "aria-label": label, max: 1, value: Number.isFinite(share) ? share : 0 });
}

/**
 * Chooses the part of a page that its address names, or else the first, and links to them all.
 * @template Part
 * @param {string} base the page's address
 * @param {Record<string, [string, Part]>} parts each with its label, by its name in the address
 * @param {string} wanted
 * @returns {[HTMLElement, Part]}
 */
export function tabs(base, parts, wanted) {
  const current = Object.hasOwn(parts, wanted) ? wanted : Object.keys(parts)[0];
  const links = Object.entries(parts).map(([name, [label]]) => h("a", { href: `${base}/${name}`, "aria-current": name === current && "page" }, label));
  return [h("nav.tabs", { "aria-label": "Parts of this page" }, links), parts[current][1]];
}

/** @param {Content[]} parts joined by dots; empty ones are left out */
export function dotted(...parts) {
  return parts.filter(Boolean).map((part, index) => h("span", index > 0 && " · ", part));
}
