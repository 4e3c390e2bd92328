/** @type {[string, string, string[]?][]} what a file may not say of itself: the parameter, its label and its values */
export const HINTS = [
  ["kind", "Holds", ["samples", "spectra"]],
  ["time_column", "Time column"],
  ["voltage_column", "Voltage column"],
  ["current_column", "Current column"],
  ["temperature_column", "Temperature column"],
  ["time_unit", "Time unit", ["s", "ms", "min", "h", "d"]],
  ["voltage_unit", "Voltage unit", ["V", "mV"]],
  ["current_unit", "Current unit", ["A", "mA", "uA"]],
  ["positive", "Positive current is", ["charge", "discharge"]],
  ["date_order", "Date order", ["dmy", "mdy"]],
  ["time_zone", "Time zone"],
  ["sheet", "Sheet of a workbook"],
  ["imaginary", "Imaginary part is", ["signed", "negated"]],
  ["soc_pct", "SoC of the spectra / %"],
  ["temperature_c", "Temperature of the spectra / °C"],
];

/**
 * The farm's messages name the command line's flags. Here those are fields.
 * @param {string} message
 */
export function namingFields(message) {
  const labels = new Map([...HINTS.map(([name, label]) => /** @type {const} */ ([name, label])), ["started_at", "The test began"]]);
  return message.replace(/--([a-z-]+)/g, (flag, name) => {
    const label = labels.get(name.replaceAll("-", "_"));
    return label ? `“${label}”` : flag;
  });
}
