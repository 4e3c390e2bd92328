import { get } from "../farm/http.js";
import { button } from "./button.js";
import { h, redraw } from "./dom.js";

/** @import { Content } from "./dom.js" */

const PAGE_SIZE = 50;

/**
 * One of the API's lists, a page at a time.
 * @template Item
 */
export class PagedList {
  element = h("div");
  #path;
  #key;
  #draw;
  #filters;
  /** The cursor of each page up to the one shown. */
  #cursors = [""];
  #asked = 0;

  /**
   * @param {string} path
   * @param {string} key the field that holds the items
   * @param {(items: Item[], filtered: boolean) => Content} draw
   * @param {Record<string, string>} [filters] to begin with
   */
  constructor(path, key, draw, filters = {}) {
    this.#filters = filters;
    this.#path = path;
    this.#key = key;
    this.#draw = draw;
  }

  /** @param {Record<string, string>} filters added to the present ones; an empty one is dropped */
  filter(filters) {
    Object.assign(this.#filters, filters);
    return this.#turnTo([""]);
  }

  async refresh() {
    const asked = ++this.#asked;
    const cursors = this.#cursors;
    const page = await get(this.#path, { ...this.#filters, limit: PAGE_SIZE, cursor: cursors.at(-1) });
    if (asked !== this.#asked) {
      return;
    }
    const filtered = Object.values(this.#filters).some(Boolean);
    redraw(this.element, [page, cursors, filtered], () => [
      this.#draw(page[this.#key], filtered),
      (page.next || cursors.length > 1) && h("div.table-foot",
        `Page ${cursors.length}`,
        cursors.length > 1 && button("Previous", () => this.#turnTo(cursors.slice(0, -1)), { kind: "small" }),
        page.next && button("Next", () => this.#turnTo([...cursors, page.next]), { kind: "small" })),
    ]);
  }

  /** @param {string[]} cursors */
  #turnTo(cursors) {
    this.#cursors = cursors;
    return this.refresh();
  }
}
