import { button } from "./button.js";
import { fill, h } from "./dom.js";
import { whole } from "./format.js";

/** @import { Content } from "./dom.js" */

/**
 * A heading, how to get a row's cell, and its class: `number` aligns right, `prose` wraps, `tools` holds buttons.
 * @template Row
 * @typedef {[string, (row: Row) => Content, ("number" | "prose" | "tools")?]} Column
 */

const ROWS_AT_ONCE = 200;

/**
 * Draws a long table a part at a time.
 * @template Row
 * @param {Row[]} rows
 * @param {(Column<Row> | false)[]} wanted
 */
export function table(rows, wanted) {
  const columns = wanted.filter((column) => column !== false);
  const body = h("tbody");
  const foot = h("div.table-foot");
  const showMore = () => {
    const shown = body.children.length;
    body.append(...rows.slice(shown, shown + ROWS_AT_ONCE)
      .map((row) => h("tr", columns.map(([, cell, kind]) => h(`td.${kind ?? ""}`, cell(row))))));
    fill(foot, body.children.length < rows.length
      && [`${whole(body.children.length)} of ${whole(rows.length)}`, button("Show more", showMore, { kind: "small" })]);
  };
  showMore();
  const head = h("thead", h("tr", columns.map(([heading, , kind]) => h(`th.${kind ?? ""}`, { scope: "col" }, heading))));
  return h("div.table", h("div.table-scroll", h("table", head, body)), foot);
}
