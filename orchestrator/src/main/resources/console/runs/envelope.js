/** @import { Gap, Trace } from "../farm/types.js" */

/**
 * A quantity's mean inside a band from least to greatest, so that no spike hides. The line breaks at each gap.
 * @param {Trace} trace
 * @param {"voltage_v" | "current_a" | "temperature_c"} quantity
 * @param {Gap[]} gaps in order of time
 * @param {number} colour
 * @returns {import("../plot/series.js").Series}
 */
export function envelope(trace, quantity, gaps, colour) {
  const { min, max, mean } = trace[quantity];
  /** @type {number[]} */
  const indices = [];
  trace.time_s.forEach((timeS, index) => {
    const beforeS = trace.time_s[index - 1];
    const broken = gaps.some((gap) => gap.count === 1 && gap.from_s >= beforeS && gap.to_s <= timeS && gap.to_s - gap.from_s > (timeS - beforeS) / 2);
    indices.push(...(broken ? [-1, index] : [index]));
  });
  const pick = (/** @type {(number | null)[]} */ values) => indices.map((index) => values[index] ?? null);
  return { x: indices.map((index) => trace.time_s[index] ?? NaN), y: pick(mean), low: pick(min), high: pick(max), colour };
}
