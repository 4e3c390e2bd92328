import { clock, fixed } from "../ui/format.js";

/**
 * @typedef {object} Axis
 * @property {string} [label]
 * @property {"log" | "time" | "whole"} [kind] `time` is a test time in seconds, and `whole` has no ticks between integers
 * @property {[number, number]} [range] in place of the data's own
 * @property {number} [leastSpan] so that noise on a steady value does not fill the plot
 * @property {number} [including] a value that stays in sight
 *
 * @typedef {{value: number, text: string}} Tick
 */

const TIME_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
const MARGIN = 0.06;

/**
 * The range that shows all the values.
 * @param {Axis} axis
 * @param {number[]} values
 * @returns {[number, number]}
 */
export function rangeOf(axis, values) {
  if (axis.range) {
    return axis.range;
  }
  const log = axis.kind === "log";
  let [least, greatest] = [axis.including ?? Infinity, axis.including ?? -Infinity];
  for (const value of values) {
    if (Number.isFinite(value) && (!log || value > 0)) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }
  if (least > greatest) {
    return log ? [1, 10] : [0, 1];
  }
  if (log) {
    const margin = Math.max(1.05, (greatest / least) ** (MARGIN / 2));
    return [least / margin, greatest * margin];
  }
  if (axis.kind === "time" && greatest > least) {
    return [least, greatest];
  }
  const span = Math.max(greatest - least, axis.leastSpan ?? (axis.kind === "whole" ? 2 : 0)) || Math.abs(least) / 50 || 1;
  const middle = (least + greatest) / 2;
  return [middle - span * (0.5 + MARGIN), middle + span * (0.5 + MARGIN)];
}

/** Turns values into pixels and back. */
export class Scale {
  /**
   * @param {Axis} axis
   * @param {[number, number]} range
   * @param {number} fromPx
   * @param {number} toPx
   */
  constructor(axis, range, fromPx, toPx) {
    this.kind = axis.kind;
    this.range = range;
    this.fromPx = fromPx;
    this.toPx = toPx;
  }

  /** @param {number} value */
  px(value) {
    const [from, to] = this.range;
    const share = this.kind === "log" ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
    return Math.round(10 * (this.fromPx + share * (this.toPx - this.fromPx))) / 10;
  }

  /** @param {number} px */
  value(px) {
    const [from, to] = this.range;
    const share = (px - this.fromPx) / (this.toPx - this.fromPx);
    return this.kind === "log" ? from * (to / from) ** share : from + share * (to - from);
  }

  /**
   * @param {number} spacePx the least between two
   * @returns {Tick[]}
   */
  ticks(spacePx) {
    const [from, to] = this.range;
    const most = Math.max(2, Math.abs(this.toPx - this.fromPx) / spacePx);
    if (this.kind === "log" && to / from >= 100) {
      const powers = multiples(Math.log10(from), Math.log10(to), Math.ceil(Math.log10(to / from) / most));
      return powers.map((power) => ({ value: 10 ** power, text: powerText(power) }));
    }
    if (this.kind === "log" && to / from >= 8) {
      return multiples(Math.floor(Math.log10(from)), Math.log10(to), 1).flatMap((power) => [1, 2, 5].map((multiple) => multiple * 10 ** power))
        .filter((value) => value >= from && value <= to).map((value) => ({ value, text: fixed(value, decimalsOf(value)) }));
    }
    if (this.kind === "time") {
      return timeTicks(from, to, most);
    }
    const step = roundStep(Math.max((to - from) / most, this.kind === "whole" ? 1 : 0));
    return multiples(from, to, step).map((value) => ({ value, text: fixed(value, decimalsOf(step)) }));
  }
}

/** @param {number} least */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
}

/** @param {number} step */
function decimalsOf(step) {
  return Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} step
 */
function multiples(from, to, step) {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number} power of ten */
function powerText(power) {
  const raised = String(power).replace("-", "⁻").replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return Math.abs(power) <= 3 ? fixed(10 ** power, Math.max(0, -power)) : `10${raised}`;
}

/**
 * @param {number} fromS
 * @param {number} toS
 * @param {number} most
 */
function timeTicks(fromS, toS, most) {
  const leastS = (toS - fromS) / most;
  const stepS = leastS < 0.5 ? roundStep(leastS) : (TIME_STEPS_S.find((step) => step >= leastS) ?? 86400 * roundStep(leastS / 86400));
  /** @type {[string, number]} */
  const [unit, unitS] = stepS >= 86400 ? ["d", 86400] : stepS >= 3600 ? ["h", 3600] : stepS >= 60 ? ["min", 60] : ["s", 1];
  const plain = stepS >= 86400 || (stepS >= 1 && toS / unitS <= 180);
  return multiples(fromS, toS, stepS).map((value) => {
    const time = clock(value, decimalsOf(stepS));
    return { value, text: plain ? `${value / unitS} ${unit}` : stepS >= 60 ? time.slice(0, -3) : time };
  });
}
