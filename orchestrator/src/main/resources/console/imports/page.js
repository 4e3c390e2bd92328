import { cellPicker } from "../cells/picker.js";
import { mayChange } from "../farm/session.js";
import { h } from "../ui/dom.js";
import { dropZone } from "../ui/files.js";
import { field, input, select } from "../ui/form.js";
import { empty, pageHead } from "../ui/layout.js";
import { importFile } from "./transfer.js";

/** @type {[string, string, string[]?][]} what a file may not say of itself: the parameter, its label and its values */
const HINTS = [
  ["kind", "Holds", ["samples", "spectra"]],
  ["time_column", "Time column"],
  ["voltage_column", "Voltage column"],
  ["current_column", "Current column"],
  ["temperature_column", "Temperature column"],
  ["time_unit", "Time unit", ["s", "ms", "min", "h", "d"]],
  ["voltage_unit", "Voltage unit", ["V", "mV"]],
  ["current_unit", "Current unit", ["A", "mA", "uA"]],
  ["positive", "Positive current is", ["charge", "discharge"]],
  ["date_order", "Date order", ["dmy", "mdy"]],
  ["time_zone", "Time zone, like Europe/Berlin"],
  ["sheet", "Sheet of a workbook"],
  ["imaginary", "Imaginary part is", ["signed", "negated"]],
  ["soc_pct", "SoC of the spectra / %"],
  ["temperature_c", "Temperature of the spectra / °C"],
];

/** @param {import("../shell/view.js").View} view */
export async function importPage(view) {
  const head = pageHead("Import", { about: "A file from another instrument becomes a run of its cell, and gets the same analysis as the farm's own." });
  if (!mayChange()) {
    view.show("Import", head, h("div.card", empty("eye", "Importing needs an operator", "Your token can only look. Ask an administrator for an operator's.")));
    return;
  }
  const picker = await cellPicker(view.query.get("cell") ?? "");
  const hints = HINTS.map(([name, label, values]) => ({ name, label, control: values ? select([["", "As the file shows"], ...values], "", { name }) : input({ name }) }));
  const startedAt = input({ type: "datetime-local" });
  const transfers = h("div.stack");
  const query = async () => ({
    ...Object.fromEntries(hints.map(({ name, control }) => [name, control.value.trim()])),
    started_at: startedAt.value && new Date(startedAt.value).toISOString(),
    cell: await picker.registered(),
  });
  const take = async (/** @type {File[]} */ files) => {
    // One at a time and in order, since a file without dates follows the one before it.
    const inOrder = files.sort((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
    const waiting = inOrder.map((file) => importFile(file, query));
    const asked = query();
    transfers.prepend(...waiting.map((transfer) => transfer.element));
    for (const transfer of waiting) {
      await transfer.start(asked);
    }
  };
  view.hasUnsaved = () => transfers.querySelector("[data-sending]") !== null;
  view.show("Import", head,
    h("div.card",
      picker.element,
      dropZone("Drop files here, or choose them",
        "Exports of Arbin, Maccor, Neware, BioLogic and other cyclers, spectra from impedance analysers, or any table of time, voltage and current.",
        take, { multiple: true }),
      h("details", h("summary", "Where the file does not tell"),
        h("div.fields", hints.map(({ label, control }) => field(label, control)), field("The test began", startedAt)))),
    transfers);
}
