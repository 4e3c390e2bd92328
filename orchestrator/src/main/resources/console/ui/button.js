import { mayChange } from "../farm/session.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { complain } from "./toast.js";

/**
 * @import { IconName } from "./icons.js"
 *
 * @typedef {object} Look
 * @property {IconName} [icon]
 * @property {string} [kind] any of `primary`, `danger`, `quiet`, `small` and `square`, joined by dots. A square shows only its icon
 * @property {string} [name] for screen readers, where the label alone does not say what it acts on
 */

/**
 * Ignores clicks while its work goes on, and shows a failure.
 * @param {string} label
 * @param {() => unknown} work
 * @param {Look} [look]
 */
export function button(label, work, { icon: symbol, kind = "", name } = {}) {
  const square = kind.includes("square");
  const element = h(`button.button.${kind}`,
    { type: "button", title: square && label, "aria-label": name ?? (square && label) },
    symbol && icon(symbol), !square && label);
  element.addEventListener("click", async () => {
    if (element.hasAttribute("aria-busy")) {
      return;
    }
    element.setAttribute("aria-busy", "true");
    try {
      await work();
    } catch (error) {
      complain(error);
    } finally {
      element.removeAttribute("aria-busy");
    }
  });
  return element;
}

/**
 * A button that changes the farm. A viewer gets none.
 * @param {string} label
 * @param {() => unknown} work
 * @param {Look} [look]
 */
export function command(label, work, look) {
  return mayChange() ? button(label, work, look) : null;
}

/**
 * @param {string} label
 * @param {string} href
 * @param {Look} [look]
 */
export function linkButton(label, href, { icon: symbol, kind = "" } = {}) {
  return h(`a.button.${kind}`, { href }, symbol && icon(symbol), label);
}

/**
 * One choice of a few, all in sight.
 * @param {string} label
 * @param {Record<string, string>} options labels by value
 * @param {string} chosen
 * @param {(value: string) => unknown} choose
 */
export function segments(label, options, chosen, choose) {
  const buttons = Object.entries(options).map(([value, text]) => {
    const element = h("button", { type: "button", "aria-pressed": String(value === chosen) }, text);
    element.addEventListener("click", () => {
      buttons.forEach((other) => other.setAttribute("aria-pressed", String(other === element)));
      choose(value);
    });
    return element;
  });
  return h("div.segments", { role: "group", "aria-label": label }, buttons);
}
