import { fill, h } from "../ui/dom.js";
import { choice } from "../ui/form.js";
import { counted } from "../ui/format.js";
import { Tile } from "./tile.js";

/**
 * @import { Channel } from "../farm/types.js"
 * @typedef {{density: string, columns: string}} Arrangement no columns means as many as fit
 */

/** The tiles, a shelf for each agent. */
export class Grid {
  element = h("div.stack");
  /** @type {Map<string, Tile>} */
  #tiles = new Map();
  /** @type {WeakSet<Element>} */
  #inSight = new WeakSet();
  #sight;
  #laidOut = "";
  #chosen;
  #changed;

  /**
   * @param {Set<string>} chosen the names of the ticked channels
   * @param {() => void} changed called on a tick, and when tiles come into sight
   */
  constructor(chosen, changed) {
    this.#chosen = chosen;
    this.#changed = changed;
    this.#sight = new IntersectionObserver((entries) => {
      entries.forEach((entry) => this.#inSight[entry.isIntersecting ? "add" : "delete"](entry.target));
      changed();
    }, { rootMargin: "120px" });
  }

  /**
   * @param {Channel[]} channels
   * @param {Arrangement} arrangement
   * @param {(channel: Channel) => boolean} wanted
   */
  show(channels, arrangement, wanted) {
    const layout = JSON.stringify([arrangement, channels.map(({ name, agent }) => [name, agent])]);
    if (layout !== this.#laidOut) {
      this.#laidOut = layout;
      this.#layOut(channels, arrangement);
    }
    for (const channel of channels) {
      const tile = /** @type {Tile} */ (this.#tiles.get(channel.name));
      tile.element.toggleAttribute("hidden", !wanted(channel));
      tile.checkbox.checked = this.#chosen.has(channel.name);
      tile.show(channel, this.#inSight.has(tile.element));
    }
  }

  close() {
    this.#sight.disconnect();
  }

  /**
   * @param {Channel[]} channels
   * @param {Arrangement} arrangement
   */
  #layOut(channels, { density, columns }) {
    this.#sight.disconnect();
    this.#tiles.clear();
    const agents = [...new Set(channels.map((channel) => channel.agent))];
    fill(this.element, agents.map((agent) => {
      const tiles = channels.filter((channel) => channel.agent === agent).map(({ name }) => {
        const tile = new Tile(name, choice(`Select ${name}`, this.#chosen, name, this.#changed), density === "detailed");
        this.#tiles.set(name, tile);
        this.#sight.observe(tile.element);
        return tile.element;
      });
      const grid = h("div.tiles", { "data-density": density, "data-columns": columns || null }, tiles);
      grid.style.setProperty("--columns", columns);
      return h("section.shelf", { "aria-label": `Channels of ${agent}` },
        agents.length > 1 && h("h2", `${agent} · ${counted(tiles.length, "channel")}`), grid);
    }));
  }
}
