import { counted, duration, quantity, sentence } from "../ui/format.js";

/** @import { Channel } from "../farm/types.js" */

/** The most pressing first. */
const STATES = ["tripped", "disconnected", "offline", "stale", "failed", "paused", "running", "queued", "finished", "stopped", "idle"];
const TROUBLES = STATES.slice(0, STATES.indexOf("running"));

/**
 * An idle channel shows how its run ended, unless that was a trip which has since been cleared.
 * @param {Channel} channel
 */
export function shownState({ state, stale, run }) {
  if (stale && ["idle", "running", "paused"].includes(state)) {
    return "stale";
  }
  return state === "idle" && run && ["finished", "stopped", "failed", "queued"].includes(run.state) ? run.state : state;
}

/** @param {Channel[]} channels */
export function countStates(channels) {
  const states = channels.map(shownState);
  return new Map(STATES.filter((state) => states.includes(state)).map((state) => [state, states.filter((other) => other === state).length]));
}

/**
 * The channels that need a person, the most pressing first. Those with one cause share an entry.
 * @param {Channel[]} channels
 */
export function troubles(channels) {
  /** @type {Map<string, {state: string, reason: string, names: string[]}>} */
  const byCause = new Map();
  for (const channel of channels) {
    const state = shownState(channel);
    if (TROUBLES.includes(state)) {
      const reason = state === "stale" ? "Its readings have stopped coming." : reasonOf(channel);
      const entry = byCause.get(state + reason) ?? { state, reason, names: [] };
      entry.names.push(channel.name);
      byCause.set(state + reason, entry);
    }
  }
  return [...byCause.values()].sort((one, other) => STATES.indexOf(one.state) - STATES.indexOf(other.state));
}

/** @param {Channel} channel */
function reasonOf({ reason, run }) {
  return sentence(reason || (run && ["failed", "paused", "queued"].includes(run.state) ? run.reason : ""));
}

/** @param {Channel} channel */
export function remarks(channel) {
  const { stale, live, drained_for: drainedFor } = channel;
  return [
    stale && live && `Last heard ${duration(live.age_s)} ago`,
    reasonOf(channel),
    drainedFor && `Out of service: ${drainedFor}`,
  ].filter(Boolean).join("\n");
}

/** @param {Channel} channel */
export function readings({ live }) {
  return {
    Voltage: quantity(live?.voltage_v, 3, "V"),
    Current: quantity(live?.current_a, Math.abs(live?.current_a ?? 0) < 9.9995 ? 3 : Math.abs(live?.current_a ?? 0) < 99.995 ? 2 : 1, "A"),
    "Temp.": quantity(live?.temperature_c, 1, "°C"),
    SoC: quantity(live?.soc_pct, 0, "%"),
  };
}

/** @param {Channel} channel */
export function stepText({ cell, live, run, queued_runs: queuedRuns }) {
  if (live?.run) {
    return live.run.step;
  }
  if (queuedRuns > 0) {
    return `${counted(queuedRuns, "run")} waiting`;
  }
  return run ? `Run ${run.id} ${run.state}` : cell === null ? "Free for a cell" : "Ready for a test";
}

/**
 * How much of the run is done, by time where that is known and otherwise by steps.
 * @param {Channel} channel
 */
export function shareDone({ live, run, time_left_s: timeLeftS }) {
  if (!live?.run) {
    return Number(run?.state === "finished");
  }
  const { test_time_s: timeS, step_count: step, step_total: steps } = live.run;
  return timeLeftS === null ? (step - 1) / Math.max(1, steps) : timeS / Math.max(1, timeS + timeLeftS);
}
