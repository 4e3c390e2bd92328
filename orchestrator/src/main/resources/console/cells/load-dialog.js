import { at, send } from "../farm/http.js";
import { awaitRack, channels } from "../farm/live.js";
import { ask } from "../ui/dialog.js";
import { field, select } from "../ui/form.js";
import { quantity } from "../ui/format.js";
import { tell } from "../ui/toast.js";
import { cellPicker } from "./picker.js";

/**
 * Records that a cell is in a channel.
 * @param {{channel?: string, cell?: string, loaded?: () => unknown}} known
 */
export async function showLoad({ channel, cell, loaded }) {
  await awaitRack();
  const free = channels().filter((candidate) => candidate.cell === null);
  if (free.length === 0) {
    throw new Error("No channel is free. Unload one on the rack first.");
  }
  const picker = await cellPicker(cell);
  /** @type {[string, string][]} */
  const options = free.map(({ name, live }) => [name, `${name} (reads ${quantity(live?.voltage_v, 3, "V")})`]);
  const place = select([["", "Choose…"], ...options], channel, { name: "channel", required: true });
  ask("Load a cell", [picker.element, field("Channel", place, "A run that waits for this cell starts at once.")], "Load", async () => {
    const id = await picker.registered();
    await send("PUT", at`channels/${place.value}/cell`, { cell: id });
    tell(`${id} is in ${place.value}.`);
    loaded?.();
  });
}
