import { h } from "./dom.js";
import { words } from "./format.js";
import { icon } from "./icons.js";

/**
 * @import { IconName } from "./icons.js"
 * @typedef {"good" | "info" | "caution" | "danger" | "plain"} Tone
 */

/** @type {[Tone, IconName, string][]} */
const LOOKS = [
  ["good", "play", "running testing ageing open"],
  ["good", "check", "valid connected pass ready delivered holding"],
  ["info", "check", "finished finish done"],
  ["info", "clock", "queued assigned waiting pending reading uploading soaking changing stored preparing"],
  ["caution", "pause", "paused"],
  ["caution", "offline", "offline disconnected silent"],
  ["caution", "warning", "stale marginal reseat due_soon doubtful held confirming action"],
  ["danger", "warning", "tripped trip fault overdue flagged"],
  ["danger", "cross", "failed refused reject invalid"],
  ["plain", "stop", "stopped retired"],
  ["plain", "cross", "revoked withdrawn cancelled"],
];

/** @param {string} state */
export function lookOf(state) {
  const [tone, symbol] = LOOKS.find(([, , states]) => states.split(" ").includes(state)) ?? ["plain", "idle"];
  return { tone, symbol };
}

/**
 * A state as a shape, a word and a colour together.
 * @param {string} state
 */
export function badge(state, label = words(state)) {
  const { tone, symbol } = lookOf(state);
  return h("span.badge", { "data-tone": tone }, icon(symbol), label);
}
