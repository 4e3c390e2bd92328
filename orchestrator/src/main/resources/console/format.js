/**
 * @param {number} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "").replace("-", "−");
}

/**
 * @param {number | null | undefined} value
 * @param {number} decimals
 * @param {string} unit
 */
export function quantity(value, decimals, unit) {
  return typeof value === "number" ? `${fixed(value, decimals)} ${unit}` : "–";
}

/**
 * The decimals that show an uncertainty to one digit, or to two when the first is a 1.
 * @param {number} sigma
 */
export function decimalsFor(sigma) {
  return sigma > 0 ? Math.min(6, Math.max(0, -Math.floor(Math.log10(sigma / 2)))) : 3;
}

/**
 * The unit in which a span of time reads best, and its length in seconds.
 * @param {number} spanS
 * @returns {[string, number]}
 */
export function timeUnit(spanS) {
  if (spanS < 120) {
    return ["s", 1];
  }
  if (spanS < 7200) {
    return ["min", 60];
  }
  return spanS < 3 * 86400 ? ["h", 3600] : ["d", 86400];
}

/** @param {number} spanS */
export function duration(spanS) {
  const [unit, lengthS] = timeUnit(spanS);
  return `${Math.round(spanS / lengthS)} ${unit}`;
}
