import { h } from "./dom.js";

/** @import { Attributes, Content } from "./dom.js" */

/**
 * @param {string} label
 * @param {Content} control
 * @param {Content} [hint]
 */
export function field(label, control, hint) {
  return h("label.field", h("span.label", label), control, hint && h("small", hint));
}

/** @param {Attributes} [attributes] */
export function input(attributes = {}) {
  return h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
}

/**
 * @param {(string | [string, string])[]} options each a value, or a value and its label
 * @param {string | null} [chosen]
 * @param {Attributes} [attributes]
 */
export function select(options, chosen, attributes = {}) {
  return h("select", attributes, options.map((option) => {
    const [value, label] = typeof option === "string" ? [option, option] : option;
    return h("option", { value, selected: value === chosen }, label);
  }));
}

/**
 * Searches once the typing has paused.
 * @param {string} label
 * @param {(text: string) => unknown} search
 */
export function searchBox(label, search) {
  const box = input({ type: "search", placeholder: label, "aria-label": label });
  box.addEventListener("input", debounced(() => search(box.value.trim()), 200));
  return box;
}

/**
 * @param {() => unknown} work
 * @param {number} quietMs
 */
export function debounced(work, quietMs) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, quietMs);
  };
}

/**
 * A checkbox that keeps its key in or out of a set.
 * @param {string} label
 * @param {Set<string>} chosen
 * @param {string} key
 * @param {() => unknown} changed
 */
export function choice(label, chosen, key, changed) {
  const box = h("input", { type: "checkbox", "aria-label": label, checked: chosen.has(key) });
  box.addEventListener("change", () => {
    chosen[box.checked ? "add" : "delete"](key);
    changed();
  });
  return box;
}
