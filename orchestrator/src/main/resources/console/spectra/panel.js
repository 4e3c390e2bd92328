import { get } from "../farm/http.js";
import { chart } from "../plot/chart.js";
import { badge } from "../ui/badge.js";
import { segments } from "../ui/button.js";
import { fill, h } from "../ui/dom.js";
import { NONE, measured, prefixed, quantity, scaled, sentence, significant, words } from "../ui/format.js";
import { callout, card, dotted, empty } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { FREQUENCY, bodePlots, nyquistPlot, ohmUnit } from "./plots.js";

/**
 * @import { Fit, Parameter, Point, Spectrum } from "../farm/types.js"
 * @import { Drawn } from "./plots.js"
 *
 * @typedef {object} Curves
 * @property {{name: string, frequency_hz: number[], real_ohm: number[], imag_ohm: number[]}[]} fits
 * @property {{frequency_hz: number, real: number, imag: number}[]} residuals
 * @property {{tau_s: number[], gamma_ohm: number[]} | null} drt
 *
 * @typedef {{spectrum: Spectrum, points: Point[], curves: Curves}} Whole
 */

/** One spectrum with all that is known of it. */
export class SpectrumPanel {
  element = h("div.stack", h("p.muted", "Loading…"));
  #fitName = "";
  #asked = 0;

  /** @param {{run: number, step_count: number} | null} which */
  async show(which) {
    const asked = ++this.#asked;
    if (!which) {
      fill(this.element, h("div.card", empty("compare", "No spectrum yet", "Run a regime with an impedance step, such as check-up, or import an analyser's file.")));
      return null;
    }
    /** @type {Whole} */
    const whole = await get(`runs/${which.run}/spectrum`, { step: which.step_count, curves: true });
    if (asked === this.#asked) {
      this.#draw(whole);
    }
    return whole.spectrum;
  }

  /** @param {Whole} whole */
  #draw(whole) {
    const { spectrum, points, curves } = whole;
    const plots = h("div.columns");
    const parameters = h("div.stack.tight");
    const showFit = (/** @type {string} */ name) => {
      const fit = spectrum.fits.find((candidate) => candidate.name === name) ?? spectrum.fits[0];
      this.#fitName = fit?.name ?? "";
      fill(plots, spectrumCards(drawn(whole, this.#fitName), conditions(spectrum)));
      fill(parameters, fit ? fitTable(fit) : h("p.muted", "No circuit has been fitted. That needs more frequencies, or the analysis is still waiting."));
    };
    showFit(this.#fitName);
    const fitNames = Object.fromEntries(spectrum.fits.map(({ name }) => [name, name === "chosen" ? "Best suited" : words(name.replaceAll("-", " "))]));
    fill(this.element,
      spectrum.warnings.map((warning) => callout("caution", sentence(warning))),
      plots,
      h("div.columns", validityCard(spectrum, curves), relaxationCard(spectrum, curves, points)),
      card("Circuit fit", parameters, spectrum.fits.length > 1 && segments("Circuit", fitNames, this.#fitName, showFit)));
  }
}

/**
 * @param {Drawn[]} spectra
 * @param {import("../ui/dom.js").Content} [note]
 */
export function spectrumCards(spectra, note) {
  const hollow = spectra.some(({ points }) => points.some((point) => point.undersampled));
  return [
    card("Nyquist", chart({ ...nyquistPlot(spectra), heightPx: 340 }), h("small", note)),
    card("Bode", bodePlots(spectra).map(chart), h("small", `Bars are one standard deviation${hollow ? "; hollow points are undersampled" : ""}`)),
  ];
}

/** @param {Spectrum} spectrum */
function conditions({ soc_pct: socPct, temperature_c: temperatureC, voltage_v: voltageV, lead_correction_id: leads }) {
  const known = [quantity(socPct, 0, "% SoC"), quantity(temperatureC, 1, "°C"), quantity(voltageV, 3, "V")].filter((text) => text !== NONE);
  return dotted(...known, leads !== null && "corrected for leads");
}

/**
 * @param {Whole} whole
 * @param {string} fitName
 * @returns {Drawn[]}
 */
function drawn({ points, curves }, fitName) {
  const fit = curves.fits.find((candidate) => candidate.name === fitName);
  if (!fit) {
    return [{ points, colour: 0 }];
  }
  const fitted = fit.frequency_hz.map((frequencyHz, index) =>
    ({ frequency_hz: frequencyHz, real_ohm: fit.real_ohm[index], imag_ohm: fit.imag_ohm[index], sigma_ohm: 0, undersampled: false }));
  return [{ points: fitted, colour: 2, label: "Fit", style: "line" }, { points, colour: 0, label: "Measured", style: "dots" }];
}

/**
 * @param {Spectrum} spectrum
 * @param {Curves} curves
 */
function validityCard({ kramers_kronig: verdict }, { residuals }) {
  const part = (/** @type {"real" | "imag"} */ name, /** @type {string} */ label, /** @type {number} */ colour) =>
    ({ label, colour, x: residuals.map((row) => row.frequency_hz), y: residuals.map((row) => 100 * row[name]), style: /** @type {const} */ ("both") });
  return card("Kramers-Kronig test", chart({
    title: "Residuals of the Kramers-Kronig test",
    x: FREQUENCY,
    y: { label: "Residual / % of |Z|", including: 0 },
    series: [part("real", "Real", 0), part("imag", "Imaginary", 1)],
    heightPx: 220,
    empty: "Too few frequencies to judge",
  }), verdict && [h("small", `Largest residual ${significant(100 * verdict.max_residual, 2)} %`), badge(verdict.valid ? "valid" : "invalid")]);
}

/**
 * @param {Spectrum} spectrum
 * @param {Curves} curves
 * @param {Point[]} points
 */
function relaxationCard({ peaks }, { drt }, points) {
  const [unit, perOhm] = ohmUnit([{ points, colour: 0 }]);
  const gamma = drt?.gamma_ohm.map((ohm) => ohm * perOhm) ?? [];
  return card("Relaxation times", [
    chart({
      title: "Distribution of relaxation times",
      x: { label: "τ / s", kind: "log" },
      y: { label: `γ / ${unit}`, including: 0 },
      series: [{ x: drt?.tau_s ?? [], y: gamma, low: gamma.map(() => 0), high: gamma, colour: 3 }],
      heightPx: 220,
      empty: "Too few frequencies to tell",
    }),
    peaks.length > 0 && h("small", "Peaks: ", dotted(...peaks.map((peak) =>
      `${scaled(peak.resistance_ohm, "Ω", 2)} at ${scaled(peak.tau_s, "s", 2)}${peak.in_band ? "" : " (outside the band)"}`))),
  ]);
}

/** @param {Fit} fit */
function fitTable(fit) {
  return [
    h("p.muted", h("code", fit.circuit), ` misses the points by ${significant(100 * fit.rms_residual, 2)} % rms`),
    table(fit.parameters, [
      ["Parameter", (parameter) => parameter.name],
      ["Value ± standard error", parameterText, "number"],
      ["Determined by this spectrum", (parameter) => (parameter.determined ? badge("valid", "Yes") : badge("doubtful", "No"))],
    ]),
  ];
}

/** @param {Parameter} parameter */
function parameterText({ value, stderr, unit }) {
  const symbol = unit.replace("ohm", "Ω").replace("^alpha", "ᵅ");
  const [shownUnit, factor] = ["Ω", "H", "F", "s"].includes(symbol) ? prefixed(value, symbol) : [symbol, 1];
  return measured(value * factor, Number(stderr) * factor, shownUnit);
}
