import { setText, svg } from "./dom.js";
import { fixed } from "./format.js";

const HEIGHT_PX = 130;
const MARGIN_PX = { left: 40, right: 14, top: 8, bottom: 20 };
const TICK_SPACE_PX = 26;

/**
 * Draws a spectrum with an ohm as long across as it is up, so that an arc is round.
 * @param {HTMLElement} container
 * @param {HTMLElement} caption
 * @param {import("./api.js").Point[]} points in rising frequency
 */
export function drawNyquist(container, caption, points) {
  const [unit, perOhm] = points.every((point) => Math.abs(point.real_ohm) < 1) ? ["mΩ", 1000] : ["Ω", 1];
  const hollow = points.some((point) => point.undersampled) ? " (○ undersampled)" : "";
  setText(caption, `Nyquist: −Im Z over Re Z / ${unit}${hollow}`);
  if (points.length === 0) {
    container.replaceChildren();
    return;
  }
  const marks = points.map((point) => ({
    ...point,
    x: point.real_ohm * perOhm,
    y: -point.imag_ohm * perOhm,
    sigma: point.sigma_ohm * perOhm,
  }));
  const width = container.clientWidth;
  const frame = equalAxes(marks, width);
  const curve = marks.map(({ x, y }) => `${frame.across(x)},${frame.down(y)}`).join(" ");
  const dots = marks.flatMap(({ x, y, sigma, frequency_hz: frequencyHz, undersampled }) => {
    const [cx, cy, bar] = [frame.across(x), frame.down(y), sigma * frame.pixelsPerUnit];
    const value = `${x.toPrecision(4)} ${y > 0 ? "−" : "+"} ${Math.abs(y).toPrecision(4)}j ± ${sigma.toPrecision(2)}`;
    const title = svg("title", {}, `${Number(frequencyHz.toPrecision(4))} Hz: ${value} ${unit}`);
    return [
      svg("path", { class: "sigma", d: `M${cx - bar},${cy}h${2 * bar}M${cx},${cy - bar}v${2 * bar}` }),
      svg("circle", { cx, cy, r: 2.5, class: undersampled ? "undersampled" : "" }, title),
    ];
  });
  const label = `Nyquist plot of ${points.length} frequencies`;
  container.replaceChildren(
    svg("svg", { width, height: HEIGHT_PX, role: "img", "aria-label": label },
      ...grid(frame, width), svg("polyline", { class: "curve", points: curve }), ...dots),
  );
}

/**
 * @param {{x: number, y: number}[]} marks
 * @param {number} width
 */
function equalAxes(marks, width) {
  const xs = marks.map((mark) => mark.x);
  const ys = [0, ...marks.map((mark) => mark.y)];
  const span = (/** @type {number[]} */ values) => Math.max(...values) - Math.min(...values);
  const middle = (/** @type {number[]} */ values) => Math.min(...values) + span(values) / 2;
  const widthPx = Math.max(1, width - MARGIN_PX.left - MARGIN_PX.right);
  const heightPx = HEIGHT_PX - MARGIN_PX.top - MARGIN_PX.bottom;
  const pixelsPerUnit = 0.9 / (Math.max(span(xs) / widthPx, span(ys) / heightPx) || 1 / widthPx);
  const left = middle(xs) - widthPx / pixelsPerUnit / 2;
  const top = middle(ys) + heightPx / pixelsPerUnit / 2;
  return {
    pixelsPerUnit,
    left,
    top,
    right: left + widthPx / pixelsPerUnit,
    bottom: top - heightPx / pixelsPerUnit,
    across: (/** @type {number} */ x) => MARGIN_PX.left + (x - left) * pixelsPerUnit,
    down: (/** @type {number} */ y) => MARGIN_PX.top + (top - y) * pixelsPerUnit,
  };
}

/**
 * @param {ReturnType<typeof equalAxes>} frame
 * @param {number} width
 */
function grid(frame, width) {
  const smallest = TICK_SPACE_PX / frame.pixelsPerUnit;
  const decade = 10 ** Math.floor(Math.log10(smallest));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= smallest) ?? 10);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const ticks = (/** @type {number} */ from, /** @type {number} */ to) =>
    Array.from({ length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, index) => (Math.ceil(from / step) + index) * step);
  const floorPx = HEIGHT_PX - MARGIN_PX.bottom;
  return [
    ...ticks(frame.left, frame.right).flatMap((x) => [
      svg("path", { class: "grid", d: `M${frame.across(x)},${MARGIN_PX.top}V${floorPx}` }),
      svg("text", { x: frame.across(x), y: floorPx + 14, "text-anchor": "middle" }, fixed(x, decimals)),
    ]),
    ...ticks(frame.bottom, frame.top).flatMap((y) => [
      svg("path", { class: y === 0 ? "zero" : "grid", d: `M${MARGIN_PX.left},${frame.down(y)}H${width - MARGIN_PX.right}` }),
      svg("text", { x: MARGIN_PX.left - 4, y: frame.down(y) + 4, "text-anchor": "end" }, fixed(y, decimals)),
    ]),
  ];
}
