import { channels, connection } from "../farm/live.js";
import { lookOf } from "../ui/badge.js";
import { h, redraw } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { callout } from "../ui/layout.js";
import { commandButton, listed } from "./commands.js";
import { troubles } from "./state.js";

const MOST_SHOWN = 5;

/**
 * What needs a person, above the rack. The tiles themselves never move.
 * @param {import("../shell/view.js").View} view
 */
export function alarms(view) {
  const element = h("div.alarms.stack.tight", { role: "alert" });
  view.watchRack(() => {
    const all = troubles(channels());
    const { databaseAway } = connection();
    const rest = all.slice(MOST_SHOWN).flatMap((trouble) => trouble.names);
    redraw(element, [all, databaseAway], () => [
      all.slice(0, MOST_SHOWN).map(({ state, reason, names }) => callout(lookOf(state).tone,
        [h("strong", `${listed(names)} ${state}`), reason && ` · ${reason}`],
        (state === "tripped" || state === "paused") && commandButton(names, state === "tripped" ? "clear" : "resume", "small"))),
      rest.length > 0 && callout("caution", `${counted(rest.length, "more channel")} to see to: ${listed(rest)}`),
      databaseAway && callout("caution", "The database is away. Readings are live and runs go on, but cells and runs are as last known."),
    ]);
  });
  return element;
}
