import { chart } from "../plot/chart.js";
import { h } from "../ui/dom.js";
import { field, input } from "../ui/form.js";
import { bytes, counted, duration, fixed, quantity, significant, words } from "../ui/format.js";
import { stats } from "../ui/layout.js";

/**
 * @import { Problem, Regime } from "../farm/types.js"
 *
 * @typedef {object} Forecast
 * @property {boolean} valid
 * @property {Problem[]} problems
 * @property {Problem[]} warnings
 * @property {number} duration_s
 * @property {number} discharge_ah
 * @property {number} charge_ah
 * @property {number} peak_current_a
 * @property {number} peak_temperature_c
 * @property {number} min_voltage_v
 * @property {number} max_voltage_v
 * @property {number} final_soc
 * @property {number} steps
 * @property {number} cycles
 * @property {number} amplifiers
 * @property {number} storage_bytes
 * @property {Record<"time_s" | "voltage_v" | "current_a" | "soc_pct", number[]>} [trace]
 */

/** @param {Forecast} forecast */
export function forecastStats(forecast) {
  return stats([
    ["Takes", duration(forecast.duration_s), `${counted(forecast.steps, "step")}, ${counted(forecast.cycles, "cycle")}`],
    ["Voltage", `${fixed(forecast.min_voltage_v, 2)} to ${quantity(forecast.max_voltage_v, 2, "V")}`, `ends at ${quantity(100 * forecast.final_soc, 0, "%")} SoC`],
    ["Peak current", `${significant(forecast.peak_current_a, 3)} A`, `up to ${quantity(forecast.peak_temperature_c, 0, "°C")}`],
    ["Discharges", `${significant(forecast.discharge_ah, 3)} Ah`, `about ${bytes(forecast.storage_bytes)} of data`],
  ]);
}

/** @param {NonNullable<Forecast["trace"]>} trace */
export function forecastPlots(trace) {
  const panels = /** @type {const} */ ([["voltage_v", "Voltage / V", 170], ["current_a", "Current / A", 110], ["soc_pct", "SoC / %", 126]]);
  return h("div.dry-run", panels.map(([name, label, heightPx], colour) => chart({
    title: `${label} in the dry run`,
    x: { kind: "time" },
    y: { label, leastSpan: 0.01 },
    series: [{ x: trace.time_s, y: trace[name], colour }],
    bareX: name !== "soc_pct",
    heightPx,
  })));
}

/**
 * A field for each parameter. One that is left empty keeps its default.
 * @param {Regime["parameters"]} parameters
 * @param {Record<string, string>} values kept up to date
 * @param {() => void} changed
 */
export function parameterFields(parameters, values, changed) {
  return parameters.map(({ name, default_value: byDefault, description }) => {
    const placeholder = byDefault?.includes("${cell.") ? "the cell type's" : byDefault;
    const box = input({ name, value: values[name], placeholder, title: byDefault, required: byDefault === null });
    box.addEventListener("input", () => {
      if (box.value.trim()) {
        values[name] = box.value.trim();
      } else {
        delete values[name];
      }
      changed();
    });
    return field(words(name), box, description);
  });
}

/** @param {Regime} regime as a request names it */
export function byName({ name, built_in: builtIn }) {
  return builtIn ? { built_in_regime: name } : { saved_regime: name };
}
