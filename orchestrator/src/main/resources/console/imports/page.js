import { cellPicker } from "../cells/picker.js";
import { mayChange } from "../farm/session.js";
import { h } from "../ui/dom.js";
import { dropZone } from "../ui/drop-zone.js";
import { field, input, select } from "../ui/form.js";
import { empty, pageHead } from "../ui/layout.js";
import { HINTS } from "./hints.js";
import { importFile } from "./transfer.js";

/** @param {import("../shell/view.js").View} view */
export async function importPage(view) {
  const head = pageHead("Import", { about: "A file from another instrument becomes a run of its cell, and gets the same analysis as the farm's own." });
  if (!mayChange()) {
    view.show("Import", head, h("div.card", empty("eye", "Importing needs an operator", "Your token can only look. Ask an administrator for an operator's.")));
    return;
  }
  const picker = await cellPicker(view.query.get("cell") ?? "");
  const hints = HINTS.map(([name, label, values]) => ({ name, label, control: values ? select([["", "As the file shows"], ...values], "", { name }) : input({ name, placeholder: name === "time_zone" && "Europe/Berlin" }) }));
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
