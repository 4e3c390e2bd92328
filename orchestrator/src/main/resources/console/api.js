/**
 * @typedef {{value: number, sigma: number, method: string}} Indicator
 * @typedef {{frequency_hz: number, real_ohm: number, imag_ohm: number, sigma_ohm: number, undersampled: boolean}} Point
 *
 * @typedef {object} Run
 * @property {number} id
 * @property {string} regime
 * @property {string} state
 * @property {string} reason
 * @property {number} samples
 * @property {number} gaps
 * @property {number | null} soc_pct
 * @property {string[]} analysis_failures
 * @property {Record<string, Indicator | undefined>} indicators
 * @property {{warnings: string[]} | null} spectrum
 * @property {Point[]} points
 *
 * @typedef {object} Live
 * @property {number} age_s
 * @property {number | null} voltage_v
 * @property {number | null} current_a
 * @property {number | null} temperature_c
 * @property {{step: string, step_count: number, step_total: number, soc_pct: number} | null} run
 *
 * @typedef {object} Channel
 * @property {string} name
 * @property {string} state
 * @property {string} reason
 * @property {boolean} stale
 * @property {string | null} cell
 * @property {string | null} cell_type
 * @property {Live | null} live
 * @property {Run | null} run
 *
 * @typedef {{time_s: number[], voltage_v: {min: number[], max: number[], mean: number[]}}} Trace
 */

const TOKEN_KEY = "cellfarm-token";
const TIMEOUT_MS = 5000;

/** The farm does not accept the token. */
export class SignInNeeded extends Error {}

export function hasToken() {
  return sessionStorage.getItem(TOKEN_KEY) !== null;
}

/** @param {string} token */
export function keepToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token.trim());
}

export function forgetToken() {
  sessionStorage.removeItem(TOKEN_KEY);
}

/** @returns {Promise<Channel[]>} */
export async function fetchChannels() {
  return (await get("channels")).channels;
}

/**
 * @param {number} runId
 * @param {number} buckets
 * @returns {Promise<Trace>}
 */
export function fetchTrace(runId, buckets) {
  return get(`runs/${runId}/trace?buckets=${buckets}`);
}

/** @param {string} path */
async function get(path) {
  const token = sessionStorage.getItem(TOKEN_KEY) ?? "";
  if (!/^[!-~]+$/.test(token)) {
    throw new SignInNeeded();
  }
  const response = await fetch(`/api/v1/${path}`, {
    headers: { Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.status === 401 || response.status === 403) {
    throw new SignInNeeded();
  }
  if (!response.ok) {
    throw new Error((await response.json()).detail);
  }
  return response.json();
}
