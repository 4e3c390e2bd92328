import { find, setText } from "./dom.js";
import { Tile, shownState } from "./tile.js";

/** @type {Map<string, Tile>} */
const tiles = new Map();

/** @param {import("./api.js").Channel[] | null} rack null when nobody is signed in */
export function showRack(rack) {
  const channels = rack ?? [];
  const names = new Set(channels.map((channel) => channel.name));
  for (const [name, tile] of tiles) {
    if (!names.has(name)) {
      tile.remove();
      tiles.delete(name);
    }
  }
  const grid = find("#rack");
  channels.forEach((channel, index) => {
    const tile = tiles.get(channel.name) ?? new Tile();
    tiles.set(channel.name, tile);
    if (grid.children[index] !== tile.element) {
      grid.insertBefore(tile.element, grid.children[index] ?? null);
    }
    tile.show(channel);
  });
  find("#empty").hidden = rack?.length !== 0;

  const states = channels.map(shownState);
  const count = (/** @type {string} */ state) => states.filter((other) => other === state).length;
  setText(find("#summary"), [...new Set(states)].sort().map((state) => `${count(state)} ${state}`).join("  ·  "));
  document.title = count("tripped") > 0 ? `⚠ ${count("tripped")} tripped · cellfarm` : "cellfarm";
}
