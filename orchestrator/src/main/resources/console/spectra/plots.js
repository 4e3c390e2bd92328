import { measured, scaled } from "../ui/format.js";

/**
 * @import { Point } from "../farm/types.js"
 * @import { Plot } from "../plot/chart.js"
 * @import { Series } from "../plot/series.js"
 *
 * @typedef {object} Drawn
 * @property {Point[]} points
 * @property {number} colour
 * @property {string} [label]
 * @property {Series["style"]} [style]
 */

const NO_SPECTRUM = "No spectrum yet";
/** @type {import("../plot/axis.js").Axis} */
export const FREQUENCY = { label: "Frequency / Hz", kind: "log" };

/**
 * @param {Drawn[]} spectra
 * @returns {[string, number]} the unit, and how many of it make an ohm
 */
export function ohmUnit(spectra) {
  return spectra.every(({ points }) => points.every((point) => Math.abs(point.real_ohm) < 1)) ? ["mΩ", 1000] : ["Ω", 1];
}

/**
 * @param {Drawn[]} spectra
 * @param {(points: Point[]) => Pick<Series, "x" | "y" | "sigmaX" | "sigmaY">} place
 * @returns {Series[]}
 */
function seriesOf(spectra, place) {
  const [unit, perOhm] = ohmUnit(spectra);
  return spectra.map(({ points, colour, label, style = "both" }) => ({
    ...place(points),
    colour,
    label,
    style,
    hollow: points.map((point) => point.undersampled),
    describe(index) {
      const { frequency_hz: frequencyHz, real_ohm: realOhm, imag_ohm: imagOhm, sigma_ohm: sigmaOhm, undersampled } = points[index];
      const text = (/** @type {number} */ ohm) => measured(ohm * perOhm, sigmaOhm * perOhm, unit);
      return `${scaled(frequencyHz, "Hz")}${undersampled ? " (undersampled)" : ""}\nRe Z ${text(realOhm)}\nIm Z ${text(imagOhm)}`;
    },
  }));
}

/**
 * An ohm is as long across as it is up, so that an arc is round.
 * @param {Drawn[]} spectra
 * @returns {Plot}
 */
export function nyquistPlot(spectra) {
  const [unit, perOhm] = ohmUnit(spectra);
  const series = seriesOf(spectra, (points) => {
    const sigma = points.map((point) => point.sigma_ohm * perOhm);
    return { x: points.map((point) => point.real_ohm * perOhm), y: points.map((point) => -point.imag_ohm * perOhm), sigmaX: sigma, sigmaY: sigma };
  });
  return { title: "Nyquist plot", x: { label: `Re Z / ${unit}` }, y: { label: `−Im Z / ${unit}`, including: 0 }, series, equalAxes: true, empty: NO_SPECTRUM };
}

/**
 * The magnitude and the phase.
 * @param {Drawn[]} spectra
 * @returns {Plot[]}
 */
export function bodePlots(spectra) {
  const [unit, perOhm] = ohmUnit(spectra);
  const sizeOhm = (/** @type {Point} */ point) => Math.hypot(point.real_ohm, point.imag_ohm);
  const degrees = 180 / Math.PI;
  const magnitude = seriesOf(spectra.map((spectrum) => ({ ...spectrum, label: undefined })), (points) => ({
    x: points.map((point) => point.frequency_hz),
    y: points.map((point) => sizeOhm(point) * perOhm),
    sigmaY: points.map((point) => point.sigma_ohm * perOhm),
  }));
  const phase = seriesOf(spectra, (points) => ({
    x: points.map((point) => point.frequency_hz),
    y: points.map((point) => Math.atan2(point.imag_ohm, point.real_ohm) * degrees),
    sigmaY: points.map((point) => (point.sigma_ohm / sizeOhm(point)) * degrees),
  }));
  return [
    { title: "Bode plot of the magnitude", x: FREQUENCY, y: { label: `|Z| / ${unit}`, kind: "log" }, series: magnitude, bareX: true, heightPx: 146, empty: NO_SPECTRUM },
    { title: "Bode plot of the phase", x: FREQUENCY, y: { label: "Phase / °" }, series: phase, heightPx: 182, empty: NO_SPECTRUM },
  ];
}
