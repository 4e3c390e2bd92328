import { get, send } from "../farm/http.js";
import { button } from "../ui/button.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { dropZone } from "../ui/drop-zone.js";
import { textOf } from "../ui/text-file.js";
import { select } from "../ui/form.js";
import { fixed, significant } from "../ui/format.js";
import { mayChange } from "../farm/session.js";
import { table } from "../ui/table.js";
import { tell } from "../ui/toast.js";

/** @import { CellType } from "../farm/types.js" */

/** @returns {Promise<CellType[]>} */
export async function cellTypes() {
  return (await get("cell-types")).cell_types;
}

/** @param {CellType} type */
export function typeSummary({ chemistry, capacity_ah: capacityAh, nominal_voltage_v: voltageV }) {
  return `${chemistry.replace("_", "-")}, ${Number(significant(capacityAh, 3))} Ah, ${voltageV} V`;
}

/**
 * Starts unchosen, because a cell's type sets its safety limits and must never be a default that nobody looked at.
 * @param {CellType[]} types
 */
export function typePicker(types) {
  /** @type {[string, string][]} */
  const options = types.map((type) => [type.name, `${type.name} (${typeSummary(type)})`]);
  return select([["", "Choose…"], ...options], "", { required: true, name: "cell_type" });
}

export function cellTypesButton() {
  return button("Cell types", showCellTypes);
}

async function showCellTypes() {
  const add = async (/** @type {File[]} */ [file]) => {
    const type = await send("POST", "cell-types", { file_name: file.name, text: await textOf(file) });
    tell(`Stored the cell type ${type.name}.`);
    await showCellTypes();
  };
  openDialog("Cell types", h("div.stack",
    table(await cellTypes(), [
      ["Name", (type) => h("strong", type.name)],
      ["Cell", typeSummary],
      ["Voltage / V", ({ limits }) => `${limits.min_voltage_v} to ${limits.max_voltage_v}`, "number"],
      ["Most in / A", ({ limits }) => significant(limits.max_charge_current_a, 3), "number"],
      ["Most out / A", ({ limits }) => significant(limits.max_discharge_current_a, 3), "number"],
      ["Temperature / °C", ({ limits }) => `${fixed(limits.min_temperature_c, 0)} to ${fixed(limits.max_temperature_c, 0)}`, "number"],
    ]),
    mayChange() && dropZone("Add a cell type", "Drop its YAML file, written from the cell's data sheet.", add, { small: true })), { wide: true });
}
