import { at, send } from "../farm/http.js";
import { channelNamed } from "../farm/live.js";
import { showStart } from "../regimes/start-dialog.js";
import { command } from "../ui/button.js";
import { ask } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { counted, sentence } from "../ui/format.js";
import { callout } from "../ui/layout.js";
import { messageOf, tell } from "../ui/toast.js";

/** @import { Channel } from "../farm/types.js" */

const MOST_NAMED = 6;

/** @param {string[]} names */
export function listed(names) {
  return names.length > MOST_NAMED ? `${names.slice(0, MOST_NAMED - 1).join(", ")} and ${names.length - MOST_NAMED + 1} more` : names.join(", ");
}

/**
 * Goes through all the channels whatever becomes of one, and then says which failed.
 * @param {Channel[]} channels
 * @param {string} done such as "paused"
 * @param {(channel: Channel) => Promise<unknown>} work
 */
async function forEach(channels, done, work) {
  /** @type {string[]} */
  const failures = [];
  for (const channel of channels) {
    await work(channel).catch((error) => failures.push(`${channel.name}: ${messageOf(error)}`));
  }
  if (failures.length > 0) {
    throw new Error(`${failures.length} of ${counted(channels.length, "channel")} not ${done}.\n${failures.slice(0, MOST_NAMED).join("\n")}`);
  }
  tell(`${sentence(done)} ${listed(channels.map((channel) => channel.name))}.`);
}

/** @param {Channel[]} channels */
function clear(channels) {
  const reasons = [...new Set(channels.map((channel) => sentence(channel.reason)))].slice(0, MOST_NAMED);
  ask(`Clear ${listed(channels.map((channel) => channel.name))}`,
    [callout("danger", reasons.join("\n")), h("p", "Clear only after looking at the cell. A run that waits for it may start at once.")],
    "Clear", () => forEach(channels, "cleared", ({ name }) => send("POST", at`channels/${name}/clear`)));
}

/**
 * @param {Channel[]} channels
 * @param {string} verb
 * @param {string} done
 */
function steer(channels, verb, done) {
  return forEach(channels, done, (channel) => send("POST", `runs/${channel.live?.run?.id}/${verb}`));
}

/** @param {Channel[]} channels */
function stop(channels) {
  ask(`Stop ${counted(channels.length, "run")}?`,
    h("p", `On ${listed(channels.map((channel) => channel.name))}. A stopped run keeps its data but cannot be resumed.`),
    "Stop", () => steer(channels, "stop", "stopped"), { danger: true });
}

/** @typedef {"clear" | "start" | "pause" | "resume" | "stop"} Verb */

/** @type {Record<Verb, {label: string, look: import("../ui/button.js").Look, fits: (channel: Channel) => unknown, run: (channels: Channel[]) => unknown}>} */
const COMMANDS = {
  clear: { label: "Clear", look: { icon: "check" }, fits: ({ state }) => state === "tripped", run: clear },
  start: {
    label: "Start a test",
    look: { icon: "play", kind: "primary" },
    fits: ({ cell }) => cell !== null,
    run: (channels) => showStart({ cells: channels.map((channel) => channel.cell ?? "") }),
  },
  pause: { label: "Pause", look: { icon: "pause" }, fits: ({ state }) => state === "running", run: (channels) => steer(channels, "pause", "paused") },
  resume: { label: "Resume", look: { icon: "play" }, fits: ({ state }) => state === "paused", run: (channels) => steer(channels, "resume", "resumed") },
  stop: { label: "Stop", look: { icon: "stop" }, fits: ({ live }) => live?.run, run: stop },
};

/**
 * @param {string[]} names
 * @param {Verb} verb
 */
function fitting(names, verb) {
  return names.flatMap((name) => channelNamed(name) ?? []).filter(COMMANDS[verb].fits);
}

/**
 * The commands that suit at least one of the channels.
 * @param {string[]} names
 */
export function verbsFor(names) {
  return /** @type {Verb[]} */ (Object.keys(COMMANDS)).filter((verb) => fitting(names, verb).length > 0);
}

/**
 * Acts on those of the channels that it suits when it is pressed.
 * @param {string[]} names
 * @param {Verb} verb
 * @param {string} [kind]
 */
export function commandButton(names, verb, kind) {
  const { label, look, run } = COMMANDS[verb];
  return command(label, () => fitting(names, verb).length > 0 && run(fitting(names, verb)), { ...look, kind: kind ?? look.kind });
}
