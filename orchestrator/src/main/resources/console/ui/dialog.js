import { button } from "./button.js";
import { fill, h } from "./dom.js";
import { callout } from "./layout.js";
import { complain, messageOf } from "./toast.js";

/** @import { Content } from "./dom.js" */

/** @type {(() => void) | null} */
let closeOpenDialog = null;

export function closeDialog() {
  closeOpenDialog?.();
}

/**
 * Shows one dialog at a time. It is not the browser's modal kind, which would put the emergency stop out of reach.
 * @param {string} title
 * @param {Content} body
 * @param {{wide?: boolean, closed?: () => void}} [options]
 */
export function openDialog(title, body, { wide = false, closed } = {}) {
  closeDialog();
  const opener = document.activeElement;
  const dialog = h(`dialog.${wide ? "wide" : ""}`, { open: true, "aria-label": title, tabindex: -1 },
    h("header", h("h2", title), button("Close", closeDialog, { icon: "cross", kind: "quiet.square" })), body);
  const backdrop = h("div.backdrop", dialog);
  const behind = [...document.querySelectorAll("main, .side")];
  const onKey = (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && closeDialog();
  behind.forEach((part) => part.setAttribute("inert", ""));
  addEventListener("keydown", onKey);
  document.body.append(backdrop);
  /** @type {HTMLElement} */ (dialog.querySelector("[data-first]") ?? dialog.querySelector("input, select, textarea") ?? dialog).focus();
  closeOpenDialog = () => {
    closeOpenDialog = null;
    removeEventListener("keydown", onKey);
    backdrop.remove();
    behind.forEach((part) => part.removeAttribute("inert"));
    if (opener instanceof HTMLElement) {
      opener.focus({ preventScroll: true });
    }
    closed?.();
  };
  return dialog;
}

/**
 * A dialog that closes when its work succeeds, and otherwise shows why and keeps what was typed.
 * @param {string} title
 * @param {Content} body
 * @param {string} verb on its button
 * @param {() => unknown} work
 * @param {{danger?: boolean, wide?: boolean, urgent?: boolean}} [options] when urgent, Enter confirms at once
 */
export function ask(title, body, verb, work, { danger = false, wide = false, urgent = false } = {}) {
  const problem = h("div", { role: "alert" });
  const submit = h(`button.button.${danger ? "danger" : "primary"}`, { type: "submit", "data-first": urgent }, verb);
  const form = h("form.stack", body, problem, h("footer.actions", button("Cancel", closeDialog), submit));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (submit.hasAttribute("aria-busy")) {
      return;
    }
    submit.setAttribute("aria-busy", "true");
    fill(problem);
    try {
      await work();
      if (form.isConnected) {
        closeDialog();
      }
    } catch (error) {
      if (form.isConnected) {
        fill(problem, callout("danger", messageOf(error)));
      } else {
        complain(error);
      }
    } finally {
      submit.removeAttribute("aria-busy");
    }
  });
  return openDialog(title, form, { wide });
}
