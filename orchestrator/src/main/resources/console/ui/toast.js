import { h } from "./dom.js";
import { sentence } from "./format.js";
import { icon } from "./icons.js";
import { callout } from "./layout.js";

const SHOWN_MS = 5000;
const MOST_SHOWN = 4;

export const toasts = h("div.toasts", { role: "status" });

/** @param {string} text */
export function tell(text) {
  const toast = add(callout("good", text));
  setTimeout(() => toast.remove(), SHOWN_MS);
}

/**
 * Stays until it is dismissed: a command that failed must not go unseen.
 * @param {unknown} error
 */
export function complain(error) {
  const dismiss = h("button.button.quiet.square", { type: "button", "aria-label": "Dismiss", onclick: () => toast.remove() }, icon("cross"));
  const toast = add(callout("danger", messageOf(error), dismiss));
}

/** @param {unknown} error */
export function messageOf(error) {
  return sentence(error instanceof Error ? error.message : String(error));
}

/** @param {HTMLElement} toast */
function add(toast) {
  toasts.append(toast);
  if (toasts.children.length > MOST_SHOWN) {
    toasts.firstElementChild?.remove();
  }
  return toast;
}
