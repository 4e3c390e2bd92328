import { measured, prefixed, words } from "./format.js";

/** @type {Record<string, string | undefined>} */
const UNITS = { ah: "Ah", wh: "Wh", ohm: "Ω", pct: "%", v: "V", a: "A", s: "s", c: "°C", hz: "Hz", w: "W", f: "F" };

/** @type {Record<string, string | undefined>} */
const LABELS = {
  soh_pct: "State of health",
  soc_pct: "State of charge",
  dc_resistance_ohm: "DC resistance",
  resistance_1s_ohm: "Resistance after 1 s",
  resistance_10s_ohm: "Resistance after 10 s",
};

/**
 * How to show a result whose name ends in its unit.
 * @param {string} name such as `capacity_ah`
 * @param {number} typical a value that chooses between Ω and mΩ
 */
export function measure(name, typical) {
  if (name.endsWith("efficiency")) {
    return { label: words(name), unit: "%", factor: 100 };
  }
  const ending = name.slice(name.lastIndexOf("_") + 1);
  const base = name.includes("_") ? UNITS[ending] : undefined;
  const [unit, factor] = base === "Ω" ? prefixed(Math.max(1e-3, Math.abs(typical)), base) : [base ?? "", 1];
  return { label: LABELS[name] ?? words(base ? name.slice(0, -ending.length - 1) : name), unit, factor };
}

/**
 * @param {string} name
 * @param {{value: number, sigma?: number | null} | null | undefined} result
 */
export function resultText(name, result) {
  if (!result) {
    return "–";
  }
  const { unit, factor } = measure(name, result.value);
  return measured(result.value * factor, (result.sigma ?? 0) * factor, unit);
}
