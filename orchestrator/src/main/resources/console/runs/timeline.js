import { get } from "../farm/http.js";
import { Chart } from "../plot/chart.js";
import { badge } from "../ui/badge.js";
import { button } from "../ui/button.js";
import { fill, h, redraw, setText, svg } from "../ui/dom.js";
import { debounced } from "../ui/form.js";
import { clock, counted, fixed, quantity, sentence } from "../ui/format.js";
import { card } from "../ui/layout.js";
import { table } from "../ui/table.js";
import { envelope } from "./envelope.js";
import { drawBackdrop, drawStrip, gapText } from "./strip.js";
import { Zoom } from "./zoom.js";

/** @import { Happenings, Run, Trace } from "../farm/types.js" */

const MOST_DOTS = 250;
const PANELS = /** @type {const} */ ([
  { name: "voltage_v", label: "Voltage", unit: "V", decimals: 4, heightPx: 220, leastSpan: 0.002 },
  { name: "current_a", label: "Current", unit: "A", decimals: 4, heightPx: 130, leastSpan: 0.0002 },
  { name: "temperature_c", label: "Temperature", unit: "°C", decimals: 1, heightPx: 130, leastSpan: 1 },
]);

/** A run's voltage, current and temperature over one time axis. Each zoom asks the farm for that window anew. */
export class Timeline {
  #charts = PANELS.map(() => new Chart());
  #strip = svg("svg.strip", { "aria-hidden": "true" });
  #hairline = h("div.hairline", { hidden: true });
  #tip = h("div.tip", { hidden: true });
  #caption = h("small.window", "Loading…");
  #log = h("div");
  #zoom;
  #runId;
  #asked = 0;
  #version = "";
  /** @type {{trace: Trace, happenings: Happenings} | null} */
  #loaded = null;

  /**
   * @param {import("../shell/view.js").View} view
   * @param {Run} run
   */
  constructor(view, run) {
    const load = () => this.#load();
    const loadSoon = debounced(() => view.attempt(load), 80);
    const zoom = (this.#zoom = new Zoom(() => {
      this.#draw();
      loadSoon();
    }));
    this.#runId = run.id;
    const [fromS, toS] = ["from_s", "to_s"].map((name) => Number(view.query.get(name)));
    zoom.window = fromS >= 0 && toS > fromS && Number.isFinite(toS) ? [fromS, toS] : null;
    const selection = h("div.selection", { hidden: true });
    const area = h("div.timeline.envelope", { tabindex: 0, role: "group", "aria-label": "Plots. Plus and minus zoom, arrows move, 0 shows all" },
      this.#strip, this.#charts.map((chart) => chart.element), this.#hairline, selection, this.#tip);
    zoom.listen(area, selection, (px) => this.#charts[0].scales?.across.value(px) ?? 0);
    area.addEventListener("pointermove", (event) => this.#point(event, area.getBoundingClientRect()));
    area.addEventListener("pointerleave", () => (this.#tip.hidden = this.#hairline.hidden = true));
    const kind = "small.square";
    this.element = h("div.stack",
      card("Samples", [area, h("div.spread", this.#caption, h("small", "Drag to zoom; double-click to see all. The band runs from least to greatest."))], [
        button("Earlier", () => zoom.pan(-0.5), { icon: "left", kind }),
        button("Later", () => zoom.pan(0.5), { icon: "right", kind }),
        button("Zoom out", () => zoom.by(3), { icon: "minus", kind }),
        button("Zoom in", () => zoom.by(1 / 3), { icon: "plus", kind }),
        button("Whole run", () => zoom.reset(), { icon: "whole", kind: "small" }),
      ]),
      this.#log);
  }

  /** @param {Run} run */
  async update(run) {
    const version = `${run.samples} ${run.state}`;
    if ((this.#zoom.grow(run.test_time_s) || !this.#loaded) && version !== this.#version) {
      await this.#load();
      this.#version = version;
    }
  }

  async #load() {
    const asked = ++this.#asked;
    const window = { from_s: this.#zoom.window?.[0].toFixed(6), to_s: this.#zoom.window?.[1].toFixed(6) };
    const buckets = Math.max(300, Math.min(2000, this.#strip.clientWidth || innerWidth));
    const [trace, happenings] = await Promise.all([
      get(`runs/${this.#runId}/trace`, { ...window, buckets }),
      get(`runs/${this.#runId}/events`, window),
    ]);
    if (asked === this.#asked) {
      this.#loaded = { trace, happenings };
      if (this.#zoom.window === null) {
        this.#zoom.grow(trace.time_s.at(-1) ?? 0);
      }
      this.#draw();
      this.#describe(trace, happenings);
    }
  }

  #draw() {
    if (!this.#loaded) {
      return;
    }
    const { trace, happenings } = this.#loaded;
    const single = trace.samples.length <= MOST_DOTS && trace.samples.every((count) => count === 1);
    PANELS.forEach(({ name, label, unit, heightPx, leastSpan }, index) => this.#charts[index].show({
      title: `${label} over test time`,
      x: { kind: "time", range: this.#zoom.span },
      y: { label: `${label} / ${unit}`, leastSpan },
      series: [{ ...envelope(trace, name, happenings.gaps, index), style: single ? "both" : "line" }],
      heightPx,
      stacked: true,
      bareX: index < PANELS.length - 1,
      backdrop: (across, up) => {
        if (index === 0) {
          fill(this.#strip, drawStrip(happenings, across));
        }
        return drawBackdrop(happenings, across, up);
      },
    }));
  }

  /**
   * @param {Trace} trace
   * @param {Happenings} happenings
   */
  #describe(trace, { gaps, events }) {
    const samples = trace.samples.reduce((sum, count) => sum + count, 0);
    const [fromS, toS] = this.#zoom.span;
    const each = samples > 0 && samples === trace.samples.length ? ", each shown" : "";
    setText(this.#caption, `${clock(fromS, this.#decimals())} to ${clock(toS, this.#decimals())} · ${counted(samples, "sample")}${each}`);
    const entries = [
      ...gaps.map((gap) => ({ timeS: gap.from_s, reachS: gap.to_s - gap.from_s, state: "stale", label: "Gap", text: gapText(gap) })),
      ...events.map((event) => ({ timeS: event.time_s, reachS: 0, state: event.kind, label: undefined, text: sentence(event.text) })),
    ].sort((one, other) => other.timeS - one.timeS);
    redraw(this.#log, entries, () => entries.length > 0 && card("Events in this window", table(entries, [
      ["Test time", (entry) => clock(entry.timeS)],
      ["Event", (entry) => badge(entry.state, entry.label)],
      ["Detail", (entry) => entry.text, "prose"],
      ["", ({ timeS, reachS }) => button("Zoom to it", () => {
        this.#zoom.to(timeS - 60 - reachS, timeS + 60 + 2 * reachS);
        this.#strip.scrollIntoView({ block: "nearest" });
      }, { kind: "quiet.small" }), "tools"],
    ])));
  }

  #decimals() {
    const [fromS, toS] = this.#zoom.span;
    return Math.max(0, Math.min(6, Math.ceil(2.3 - Math.log10(toS - fromS))));
  }

  /**
   * @param {PointerEvent} event
   * @param {DOMRect} area
   */
  #point(event, area) {
    const across = this.#charts[0].scales?.across;
    if (!across || !this.#loaded?.trace.time_s.length) {
      return;
    }
    const { trace, happenings } = this.#loaded;
    const wantedS = across.value(event.clientX - area.left);
    const index = trace.time_s.reduce((best, timeS, at) => (Math.abs(timeS - wantedS) < Math.abs(trace.time_s[best] - wantedS) ? at : best), 0);
    const timeS = trace.time_s[index];
    const step = happenings.steps.filter((candidate) => candidate.start_s <= timeS).at(-1);
    const values = PANELS.map(({ name, unit, decimals }) => {
      const { min, max, mean } = trace[name];
      const spread = min[index] === max[index] ? "" : ` (${fixed(min[index], decimals)} to ${fixed(max[index], decimals)})`;
      return mean[index] !== null && quantity(mean[index], decimals, unit) + spread;
    });
    const lines = [clock(timeS, this.#decimals()), step && `Cycle ${step.cycle}, step ${step.step_count}: ${step.description}`, ...values];
    setText(this.#tip, lines.filter(Boolean).join("\n"));
    const left = `${Math.max(across.fromPx, Math.min(across.toPx, across.px(timeS)))}px`;
    this.#tip.hidden = this.#hairline.hidden = false;
    this.#tip.classList.toggle("leftward", across.px(timeS) > area.width / 2);
    this.#hairline.style.left = left;
    Object.assign(this.#tip.style, { left, top: `${event.clientY - area.top}px` });
  }
}
