import { get, send } from "../farm/http.js";
import { fill, h } from "../ui/dom.js";
import { debounced, field, input } from "../ui/form.js";
import { cellTypes, typePicker } from "./types.js";

/** @import { Cell } from "../farm/types.js" */

/** A cell by its id, typed or scanned. For an id that the farm does not know, it asks the type and registers the cell. */
export async function cellPicker(initialId = "") {
  const suggestions = h("datalist", { id: "known-cells" });
  const id = input({ name: "cell", list: suggestions.id, required: true, value: initialId });
  const hint = h("span");
  const type = typePicker(await cellTypes());
  const typeField = field("Cell type", type, "It sets the limits that keep the cell safe.");

  const lookUp = async () => {
    const wanted = id.value.trim();
    /** @type {{cells: Cell[]}} */
    const { cells } = await get("cells", { search: wanted, limit: 500 });
    const known = cells.find((cell) => cell.id === wanted);
    if (wanted === id.value.trim()) {
      fill(suggestions, cells.slice(0, 20).map((cell) => h("option", { value: cell.id }, cell.cell_type)));
      typeField.hidden = type.disabled = known !== undefined || wanted === "";
      fill(hint, known ? `${known.cell_type}${known.channel ? `, now in ${known.channel}` : ""}` : wanted ? "A new cell" : "Type or scan its id.");
    }
    return known;
  };
  id.addEventListener("input", debounced(() => lookUp().catch(() => null), 150));
  await lookUp();

  return {
    element: h("div.fields", field("Cell", [id, suggestions], hint), typeField),
    /** The cell's id, once it is registered. */
    async registered() {
      const wanted = id.value.trim();
      if (wanted === "") {
        throw new Error("Give the cell's id first.");
      }
      if (!(await lookUp())) {
        if (type.value === "") {
          throw new Error(`${wanted} is a new cell. Choose its type first.`);
        }
        await send("POST", "cells", { id: wanted, cell_type: type.value });
        await lookUp();
      }
      return wanted;
    },
  };
}
