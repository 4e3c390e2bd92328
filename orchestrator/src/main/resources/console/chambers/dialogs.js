import { at, send } from "../farm/http.js";
import { awaitRack, channels } from "../farm/live.js";
import { button } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { choice, field, input, select } from "../ui/form.js";

/** @import { Chamber } from "./page.js" */

/** @param {import("../ui/dom.js").Attributes} attributes */
function number(attributes) {
  return input({ type: "number", step: "any", required: true, ...attributes });
}

/**
 * @param {Chamber} chamber
 * @param {() => unknown} changed
 */
export function askSetPoint({ name, min_c: min, max_c: max }, changed) {
  const temperature = number({ name: "temperature_c", min, max });
  const when = select([["", "After the runs submitted so far"], ["now", "Now; runs pause until their cells have settled"]]);
  ask(`Set ${name}`, [field("Temperature / °C", temperature, `From ${min} to ${max} °C.`), field("When", when)], "Set",
    () => send("POST", at`chambers/${name}/set-points`, { temperature_c: Number(temperature.value), now: when.value === "now" }).then(changed));
}

/**
 * @param {Chamber} chamber
 * @param {() => unknown} changed
 */
export function askReading({ name }, changed) {
  const temperature = number({ name: "temperature_c" });
  ask(`Read ${name}`, field("Temperature / °C", temperature, "What the chamber's own display shows now."), "Enter",
    () => send("POST", at`chambers/${name}/confirm`, { temperature_c: Number(temperature.value) }).then(changed));
}

/**
 * @param {Chamber | null} chamber null for a new one
 * @param {() => unknown} changed
 */
export async function showSetUp(chamber, changed) {
  await awaitRack();
  const name = input({ name: "name", required: true, value: chamber?.name, disabled: chamber !== null });
  const kind = select([["manual", "Set by hand"], ["watlow_f4", "Watlow F4"]], chamber?.kind);
  const address = input({ value: chamber?.address, placeholder: "tcp://HOST:502?unit=1" });
  const [min, max] = [number({ name: "min_c", value: chamber?.min_c }), number({ name: "max_c", value: chamber?.max_c })];
  const [tolerance, soak] = [number({ value: chamber?.tolerance_k ?? 2 }), number({ value: (chamber?.soak_s ?? 900) / 60 })];
  const inside = new Set(chamber?.channels);
  const forget = () => ask(`Remove ${name.value}?`, h("p", "The farm forgets it, and leaves its controller as it is."), "Remove",
    () => send("DELETE", at`chambers/${name.value}`).then(changed), { danger: true });
  ask(chamber ? `Set-up of ${chamber.name}` : "Add a chamber", [
    h("div.fields", field("Name", name), field("Controller", kind), field("Address of a Watlow", address, "Or rtu+tcp://HOST:PORT, or a serial device.")),
    h("div.fields", field("Coldest / °C", min), field("Hottest / °C", max), field("Tolerance / K", tolerance), field("Soak / min", soak)),
    h("div.field", h("span.label", "Channels that lead into it"),
      h("div.checks", channels().map((channel) => h("label", choice(channel.name, inside, channel.name, () => {}), channel.name)))),
    chamber && h("div", button("Remove this chamber", forget, { icon: "bin", kind: "quiet.small" })),
  ], "Save", () => send("PUT", at`chambers/${name.value.trim()}`, {
    kind: kind.value,
    ...(kind.value === "manual" ? {} : { address: address.value.trim() }),
    min_c: Number(min.value),
    max_c: Number(max.value),
    tolerance_k: Number(tolerance.value),
    soak_s: 60 * Number(soak.value),
    channels: [...inside],
    replace: chamber !== null,
  }).then(changed), { wide: true });
}
