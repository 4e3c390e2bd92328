import { get, request } from "./http.js";

/** @import { Channel } from "./types.js" */

/** The farm speaks three times a second, even with nothing to say. */
const SILENCE_MS = 3000;
const GIVE_UP_MS = 10_000;
const RETRY_MS = 1000;
const HIDDEN_POLL_MS = 5000;

/** @type {Map<string, Channel>} */
const rack = new Map();
/** @type {Set<() => void>} */
const listeners = new Set();
let heardAtMs = 0;
let heard = false;
let broken = false;
let databaseAway = false;

/** In the rack's order. A channel that changes becomes a new object, so an unchanged one can be told by identity. */
export function channels() {
  return [...rack.values()];
}

/** For a dialog, which reads the rack only once, and may be opened before the stream has spoken. */
export async function awaitRack() {
  if (!heard) {
    const answer = await get("channels");
    if (!heard) {
      take("rack", answer);
    }
  }
}

/** @param {string | null} name */
export function channelNamed(name) {
  return rack.get(name ?? "");
}

export function connection() {
  const silentMs = performance.now() - heardAtMs;
  return { heard, lost: broken || (heard && !document.hidden && silentMs > SILENCE_MS), silentS: silentMs / 1000, databaseAway };
}

/**
 * @param {() => void} listener called now, on every change, and each second of silence
 * @param {AbortSignal} signal
 */
export function onRack(listener, signal) {
  if (!signal.aborted) {
    listeners.add(listener);
    signal.addEventListener("abort", () => listeners.delete(listener));
    listener();
  }
}

/**
 * Keeps the rack up to date until the signal. A hidden tab asks now and then instead of holding the stream open, because a
 * browser allows a server only six connections over all its tabs.
 * @param {AbortSignal} signal
 */
export async function followRack(signal) {
  rack.clear();
  [heard, broken, heardAtMs] = [false, false, performance.now()];
  let attempt = new AbortController();
  let attemptAtMs = 0;
  const watchdog = setInterval(() => {
    if (!document.hidden && performance.now() - Math.max(heardAtMs, attemptAtMs) > GIVE_UP_MS) {
      attempt.abort();
    }
    if (connection().lost) {
      notify();
    }
  }, 1000);
  document.addEventListener("visibilitychange", () => attempt.abort(), { signal });
  signal.addEventListener("abort", () => attempt.abort());
  while (!signal.aborted) {
    [attempt, attemptAtMs] = [new AbortController(), performance.now()];
    try {
      await (document.hidden ? get("channels").then((answer) => take("rack", answer)) : stream(attempt.signal));
    } catch {
      broken ||= !attempt.signal.aborted;
      notify();
    }
    await pause(document.hidden ? HIDDEN_POLL_MS : RETRY_MS, attempt.signal);
  }
  clearInterval(watchdog);
}

/**
 * EventSource cannot send a token in a header, so the events are read here.
 * @param {AbortSignal} signal
 */
async function stream(signal) {
  const { body } = await request("live", { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const events = (unread + part.value).split("\n\n");
    unread = events.pop() ?? "";
    for (const lines of events.map((event) => event.split("\n"))) {
      const valueOf = (/** @type {string} */ field) => lines.find((line) => line.startsWith(field))?.slice(field.length).trim();
      const data = valueOf("data:");
      if (data) {
        take(valueOf("event:"), JSON.parse(data));
      }
    }
  }
  throw new Error("the farm ended the stream");
}

/**
 * @param {string | undefined} kind
 * @param {{channels: Channel[], database_away?: boolean}} event
 */
function take(kind, event) {
  if (kind === "rack") {
    rack.clear();
  }
  event.channels.forEach((change) => rack.set(change.name, { ...rack.get(change.name), ...change }));
  [heard, broken, heardAtMs, databaseAway] = [true, false, performance.now(), event.database_away ?? false];
  notify();
}

function notify() {
  for (const listener of listeners) {
    try {
      listener();
    } catch (error) {
      // One page's mistake must not pass for a lost connection, nor stop the alarms.
      reportError(error);
    }
  }
}

/**
 * @param {number} ms
 * @param {AbortSignal} signal ends it early
 */
function pause(ms, signal) {
  return new Promise((resume) => {
    setTimeout(resume, signal.aborted ? 0 : ms);
    signal.addEventListener("abort", resume);
  });
}
