import { h } from "../ui/dom.js";
import { duration, quantity, whole } from "../ui/format.js";
import { stats } from "../ui/layout.js";

/**
 * A channel's readings, large.
 * @param {import("../farm/types.js").Channel} channel
 * @param {boolean} withProgress
 */
export function liveStats({ live, stale, time_left_s: timeLeftS }, withProgress) {
  const reading = (/** @type {string} */ text) => h("span.reading", text);
  const run = withProgress && live?.run;
  const socSigma = live?.soc_sigma_pct ? `± ${quantity(live.soc_sigma_pct, 1, "%")}, ` : "";
  const figures = stats([
    ["Voltage", reading(quantity(live?.voltage_v, 4, "V"))],
    ["Current", reading(quantity(live?.current_a, 3, "A"))],
    ["Temperature", reading(quantity(live?.temperature_c, 1, "°C"))],
    ["State of charge", reading(quantity(live?.soc_pct, 0, "%")), live?.soc_method && `${socSigma}by ${live.soc_method}`],
    run && ["Step", `${whole(run.step_count)} of ${whole(run.step_total)}`, `Cycle ${whole(run.cycle)}`],
    run && ["Time left", duration(timeLeftS), `${duration(run.test_time_s)} done`],
  ]);
  figures.classList.add("even");
  figures.classList.toggle("stale", stale);
  return figures;
}
