/** @typedef {number | null | undefined} Maybe */

export const NONE = "–";

/**
 * @param {Maybe} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  return typeof value === "number" ? value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "").replace("-", "−") : NONE;
}

/**
 * @param {Maybe} value
 * @param {number} decimals
 * @param {string} unit
 */
export function quantity(value, decimals, unit) {
  return typeof value === "number" ? `${fixed(value, decimals)} ${unit}`.trim() : NONE;
}

/**
 * @param {Maybe} value
 * @param {number} [digits]
 */
export function significant(value, digits = 4) {
  if (typeof value !== "number" || value === 0) {
    return fixed(value, 0);
  }
  const power = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  return power < -5 || power > 6
    ? value.toExponential(digits - 1).replaceAll("-", "−")
    : fixed(value, Math.max(0, digits - 1 - power));
}

/**
 * The multiple of a unit in which a value reads best, and the factor that takes it there.
 * @param {number} value
 * @param {string} unit
 * @returns {[string, number]}
 */
export function prefixed(value, unit) {
  const thousands = value === 0 ? 0 : Math.max(-3, Math.min(2, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return [["n", "µ", "m", "", "k", "M"][thousands + 3] + unit, 1000 ** -thousands];
}

/**
 * @param {Maybe} value
 * @param {string} unit
 */
export function scaled(value, unit, digits = 3) {
  const [shownUnit, factor] = prefixed(value ?? 0, unit);
  return typeof value === "number" ? `${significant(value * factor, digits)} ${shownUnit}` : NONE;
}

/**
 * A value to the decimals that its uncertainty earns: one digit of that, or two when the first is a 1.
 * @param {number} value
 * @param {Maybe} sigma
 * @param {string} unit
 */
export function measured(value, sigma, unit) {
  if (!sigma || !Number.isFinite(sigma)) {
    return `${significant(value)} ${unit}`.trim();
  }
  const decimals = Math.min(9, Math.max(0, -Math.floor(Math.log10(sigma / 2))));
  return `${fixed(value, decimals)} ± ${quantity(sigma, decimals, unit)}`;
}

/** @param {Maybe} spanS */
export function duration(spanS) {
  if (typeof spanS !== "number") {
    return NONE;
  }
  const seconds = Math.round(spanS);
  if (seconds < 60) {
    return spanS > 0 && spanS < 1 ? scaled(spanS, "s", 2) : `${seconds} s`;
  }
  const minutes = Math.round(seconds / 60);
  if (minutes < 1440) {
    return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
  }
  const hours = Math.round(minutes / 60);
  return `${Math.floor(hours / 24)} d${hours % 24 ? ` ${hours % 24} h` : ""}`;
}

/**
 * A test time, such as `3 d 04:05:06.25`.
 * @param {number} timeS
 * @param {number} [decimals] of its seconds
 */
export function clock(timeS, decimals = 0) {
  const rounded = Math.max(0, Number(timeS.toFixed(decimals)));
  const days = Math.floor(rounded / 86400);
  const pad = (/** @type {number} */ part) => String(Math.floor(part)).padStart(2, "0");
  const seconds = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return `${days ? `${days} d ` : ""}${pad((rounded % 86400) / 3600)}:${pad((rounded % 3600) / 60)}:${seconds}`;
}

const DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric" });
const TIME = new Intl.DateTimeFormat("en-GB", { hour: "2-digit", minute: "2-digit" });

/** @param {string | null | undefined} instant in ISO 8601; a date alone is that day in every time zone */
export function day(instant) {
  return instant ? DAY.format(new Date(instant.includes("T") ? instant : `${instant}T12:00`)) : NONE;
}

/** @param {string | null | undefined} instant in ISO 8601; shown in the browser's time zone */
export function moment(instant) {
  return instant ? `${day(instant)}, ${TIME.format(new Date(instant))}` : NONE;
}

/** @param {Maybe} number */
export function whole(number) {
  return typeof number === "number" ? Math.round(number).toLocaleString("en") : NONE;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun, plural = `${noun}s`) {
  return `${whole(number)} ${number === 1 ? noun : plural}`;
}

/** @param {Maybe} size */
export function bytes(size) {
  if (typeof size !== "number") {
    return NONE;
  }
  const thousands = Math.min(4, Math.floor(Math.log10(Math.max(1, size)) / 3));
  return `${thousands ? significant(size / 1000 ** thousands, 3) : whole(size)} ${["B", "kB", "MB", "GB", "TB"][thousands]}`;
}

/**
 * Only a plain word gets a capital: a name or an address keeps its spelling.
 * @param {string} text
 */
export function sentence(text) {
  return text.replace(/^[a-z](?=[a-z-]*([ :,;]|$))/, (letter) => letter.toUpperCase());
}

/** @param {string} name such as `needs_reseat` */
export function words(name) {
  return sentence(name.replaceAll("_", " "));
}
