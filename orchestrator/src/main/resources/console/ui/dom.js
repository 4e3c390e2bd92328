/**
 * @typedef {Node | string | number | false | null | undefined} Leaf
 * @typedef {Leaf | (Leaf | Leaf[])[]} Content strings become text, never markup
 * @typedef {{[name: string]: string | number | boolean | null | undefined | ((event: any) => unknown)}} Attributes
 */

/**
 * @template {string} Spec
 * @typedef {HTMLElementTagNameMap[(Spec extends `${infer Tag}.${string}` ? Tag : Spec) & keyof HTMLElementTagNameMap]} ElementOf
 */

/**
 * Makes an element: `h("a.button", { href }, "Open")`. An attribute such as `onclick` becomes a listener.
 * @template {string} Spec
 * @param {Spec} spec a tag, then its classes
 * @param {(Attributes | Content)[]} parts
 * @returns {ElementOf<Spec>}
 */
export function h(spec, ...parts) {
  const [tag, ...classes] = spec.split(".");
  return /** @type {ElementOf<Spec>} */ (build(document.createElement(tag), classes, parts));
}

/**
 * @param {string} spec a tag, then its classes
 * @param {(Attributes | Content)[]} parts
 */
export function svg(spec, ...parts) {
  const [tag, ...classes] = spec.split(".");
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, parts);
}

/**
 * @template {Element} Built
 * @param {Built} element
 * @param {string[]} classes
 * @param {(Attributes | Content)[]} parts
 */
function build(element, classes, parts) {
  element.classList.add(...classes.filter(Boolean));
  for (const part of parts) {
    if (part && typeof part === "object" && !(part instanceof Node) && !Array.isArray(part)) {
      Object.entries(part).forEach(([name, value]) => setAttribute(element, name, value));
    } else {
      element.append(...nodes(part));
    }
  }
  return element;
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {Attributes[string]} value
 */
export function setAttribute(element, name, value) {
  if (typeof value === "function") {
    element.addEventListener(name.slice("on".length), value);
  } else if (value === false || value === null || value === undefined) {
    element.removeAttribute(name);
  } else {
    const text = value === true ? "" : String(value);
    if (element.getAttribute(name) !== text) {
      element.setAttribute(name, text);
    }
  }
}

/** @param {Content} content */
function nodes(content) {
  return [content].flat(3)
    .filter((leaf) => leaf !== false && leaf !== null && leaf !== undefined && leaf !== "")
    .map((leaf) => (leaf instanceof Node ? leaf : String(leaf)));
}

/**
 * @param {Element} element
 * @param {Content[]} content
 */
export function fill(element, ...content) {
  element.replaceChildren(...content.flatMap(nodes));
}

/**
 * Leaves unchanged text alone, so that a selection in it survives and screen readers stay quiet.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent === text) {
    return;
  }
  // Keeping the node spares the browser from building its boxes anew.
  if (text !== "" && element.firstChild instanceof Text && element.firstChild === element.lastChild) {
    element.firstChild.data = text;
  } else {
    element.textContent = text;
  }
}

/** @type {WeakMap<Element, string>} */
const shownFacts = new WeakMap();
const FOCUSABLE = "a[href], button, input, select, [tabindex]";

/**
 * Draws anew only when the facts have changed, and gives the keyboard's focus back to the same control.
 * @param {Element} element
 * @param {unknown} facts everything that `draw` depends on
 * @param {() => Content} draw
 */
export function redraw(element, facts, draw) {
  const key = JSON.stringify(facts);
  if (shownFacts.get(element) === key) {
    return;
  }
  shownFacts.set(element, key);
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const nameOf = (/** @type {Element} */ control) => control.getAttribute("aria-label") ?? control.textContent;
  const twins = () => [...element.querySelectorAll(FOCUSABLE)].filter((other) => focused && nameOf(other) === nameOf(focused));
  const place = focused ? twins().indexOf(focused) : -1;
  fill(element, draw());
  if (place >= 0) {
    /** @type {HTMLElement | undefined} */ (twins()[place])?.focus({ preventScroll: true });
  }
}
