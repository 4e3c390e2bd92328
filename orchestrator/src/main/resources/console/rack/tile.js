import { at } from "../farm/http.js";
import { mayChange } from "../farm/session.js";
import { badge, lookOf } from "../ui/badge.js";
import { h, redraw, setAttribute, setText } from "../ui/dom.js";
import { NONE, duration } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { meter } from "../ui/layout.js";
import { showChannel } from "./channel-dialog.js";
import { readings, remarks, shareDone, shownState, stepText } from "./state.js";
import { TilePlots } from "./tile-plots.js";

/** @import { Channel } from "../farm/types.js" */

/** One channel of the rack. Its elements are made once, and only text that has changed is written. */
export class Tile {
  #state = h("span.state");
  #units = h("small", { title: "Instruments in parallel" });
  #cell = h("a.cell");
  #run = h("a");
  #notice = h("p.notice");
  #step = h("span.step");
  #left = h("span.left");
  #progress = meter("Share of the run done", 0);
  #readings = ["Voltage", "Current", "Temp.", "SoC"].map((label) => ({ label, value: h("dd.reading") }));
  /** @type {TilePlots | null} */
  #plots = null;
  /** @type {Channel | null} */
  #shown = null;

  /**
   * @param {string} name
   * @param {HTMLInputElement} checkbox
   * @param {boolean} detailed
   */
  constructor(name, checkbox, detailed) {
    this.checkbox = checkbox;
    this.#plots = detailed ? new TilePlots() : null;
    this.element = h("article.tile", { "aria-label": name, "data-channel": name },
      h("header", mayChange() && checkbox,
        h("button.channel", { type: "button", title: `Open ${name}`, onclick: () => showChannel(name) }, h("span", name), this.#units, icon("right")),
        this.#state),
      h("p.line", this.#cell, this.#run),
      h("dl.readings", this.#readings.map(({ label, value }) => h("div", h("dt", label), value))),
      h("div.progress", h("p.line", this.#step, this.#left), this.#progress),
      this.#notice,
      this.#plots?.element);
  }

  /**
   * @param {Channel} channel
   * @param {boolean} inSight out of sight, a tile only keeps its state and cell up to date
   */
  show(channel, inSight) {
    if (inSight) {
      this.#plots?.follow(channel);
    }
    if (channel === this.#shown) {
      return;
    }
    const state = shownState(channel);
    setAttribute(this.element, "data-state", state);
    setAttribute(this.element, "data-tone", lookOf(state).tone);
    this.element.classList.toggle("stale", channel.stale);
    redraw(this.#state, state, () => badge(state));
    setText(this.#cell, channel.cell ?? "No cell");
    setAttribute(this.#cell, "href", channel.cell !== null && at`#/cells/${channel.cell}`);
    if (inSight || this.#shown === null) {
      this.#shown = channel;
      this.#showReadings(channel);
    }
  }

  /** @param {Channel} channel */
  #showReadings(channel) {
    const { run, live, capabilities, time_left_s: timeLeftS } = channel;
    Object.values(readings(channel)).forEach((text, index) => {
      setText(this.#readings[index].value, text);
      this.#readings[index].value.classList.toggle("unknown", text === NONE);
    });
    setText(this.#run, run ? run.regime : "");
    setAttribute(this.#run, "href", run && `#/runs/${run.id}`);
    setAttribute(this.#run, "title", run && `Run ${run.id}`);
    setText(this.#step, stepText(channel));
    setAttribute(this.#step, "title", live?.run && `Step ${live.run.step_count} of ${live.run.step_total}: ${live.run.step}`);
    setText(this.#units, capabilities.units > 1 ? `×${capabilities.units}` : "");
    setText(this.#left, typeof timeLeftS === "number" ? `${duration(timeLeftS)} left` : "");
    setAttribute(this.#progress, "value", shareDone(channel).toFixed(2));
    setText(this.#notice, remarks(channel));
  }
}
