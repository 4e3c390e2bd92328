import { at } from "../farm/http.js";
import { h } from "./dom.js";

/** @param {string} id */
export function cellLink(id, label = id) {
  return h("a", { href: at`#/cells/${id}` }, label);
}

/** @param {number} id */
export function runLink(id, label = `Run ${id}`) {
  return h("a", { href: `#/runs/${id}` }, label);
}
