import { lookOf } from "../ui/badge.js";
import { svg } from "../ui/dom.js";
import { counted, duration, scaled, words } from "../ui/format.js";
import { icon } from "../ui/icons.js";

/**
 * @import { Scale } from "../plot/axis.js"
 * @import { Gap, Happenings, Step } from "../farm/types.js"
 */

const LETTER_PX = 5.8;
const MOST_EDGES = 40;

/** @param {Step} step */
function colourOf({ type }) {
  return type.includes("discharge") ? 1 : type.includes("charge") ? 0 : type === "rest" ? 7 : type === "cv_hold" ? 5 : 3;
}

/** @param {Gap} gap */
export function gapText({ from_s: fromS, to_s: toS, reason, count, uncertain_ah: uncertainAh }) {
  const what = count > 1 ? `${count} gaps within ${duration(toS - fromS)}` : `Gap of ${duration(toS - fromS)}`;
  return `${what}: ${reason}${uncertainAh > 0 ? `; up to ${scaled(uncertainAh, "Ah", 2)} uncounted` : ""}`;
}

/**
 * The rows above the plots: events, then steps.
 * @param {Happenings} happenings
 * @param {Scale} across
 */
export function drawStrip({ steps, steps_in_window: stepCount, gaps, events }, across) {
  const within = (/** @type {number} */ timeS) => Math.max(across.fromPx, Math.min(across.toPx, across.px(timeS)));
  const mark = (/** @type {string} */ state, /** @type {number} */ timeS, /** @type {string} */ text) => {
    const { tone, symbol } = lookOf(state);
    return svg("g.mark", { "data-tone": tone, transform: `translate(${within(timeS) - 7},3) scale(0.6)` }, svg("title", text), icon(symbol).firstChild);
  };
  return [
    svg("text.strip-label", { x: across.fromPx - 12, y: 14 }, "Events"),
    svg("text.strip-label", { x: across.fromPx - 12, y: 37 }, "Steps"),
    steps.map((step) => {
      const [x, endPx] = [within(step.start_s), within(step.end_s ?? Infinity)];
      const room = Math.floor((endPx - x - 10) / LETTER_PX);
      const label = step.description.length <= room ? step.description : `${step.description.slice(0, room - 1)}…`;
      return svg(`g.step.colour-${colourOf(step)}`,
        svg("rect", { x, y: 22, width: Math.max(0.6, endPx - x - 1), height: 22, rx: 3 }),
        room >= 4 && svg("text", { x: x + 6, y: 37 }, label));
    }),
    steps.length === 0 && stepCount > 0 && svg("text", { x: across.fromPx, y: 37 }, `${counted(stepCount, "step")}; zoom in to see them`),
    gaps.map((gap) => mark("stale", gap.from_s, gapText(gap))),
    events.map((event) => mark(event.kind, event.time_s, `${words(event.kind)} ${event.text}`)),
  ];
}

/**
 * The steps' edges and the gaps, behind a plot.
 * @param {Happenings} happenings
 * @param {Scale} across
 * @param {Scale} up
 */
export function drawBackdrop({ steps, gaps }, across, up) {
  const edges = steps.length > MOST_EDGES ? [] : steps.map((step) => `M${across.px(step.start_s)},${up.toPx}V${up.fromPx}`);
  return [
    svg("path.step-edges", { d: edges.join("") }),
    ...gaps.map((gap) => {
      const [x, endPx] = [Math.max(0, across.px(gap.from_s)), Math.min(across.toPx, across.px(gap.to_s))];
      return svg("rect.gap", { x, y: up.toPx, width: Math.max(2, endPx - x), height: up.fromPx - up.toPx });
    }),
  ];
}
