import { Refusal } from "../farm/http.js";
import { button, linkButton } from "../ui/button.js";
import { closeDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { empty } from "../ui/layout.js";
import { messageOf } from "../ui/toast.js";
import { PAGES } from "./pages.js";
import { View } from "./view.js";

/** Shows the page that the address names, after its `#`. */
export class Router {
  /** @type {View | null} */
  #view = null;
  #address = "";
  #main;
  #titled;

  /**
   * @param {HTMLElement} main
   * @param {(title: string) => void} titled
   * @param {AbortSignal} signal
   */
  constructor(main, titled, signal) {
    this.#main = main;
    this.#titled = titled;
    addEventListener("hashchange", () => this.#follow(), { signal });
    addEventListener("beforeunload", (event) => this.#view?.hasUnsaved() && event.preventDefault(), { signal });
    signal.addEventListener("abort", () => this.#view?.leave());
    this.#open();
  }

  #follow() {
    if (this.#view?.hasUnsaved() && !confirm("Leave this page and lose what is not saved?")) {
      history.pushState(null, "", this.#address);
      return;
    }
    closeDialog();
    this.#open();
    scrollTo(0, 0);
    this.#main.focus({ preventScroll: true });
  }

  async #open() {
    this.#address = location.hash;
    const [path, query] = (location.hash.startsWith("#/") ? location.hash.slice(2) : "").split("?");
    const [pattern, page] = PAGES.find(([candidate]) => candidate.test(path)) ?? [];
    const names = pattern?.exec(path)?.slice(1).map((name) => decoded(name ?? "")) ?? [];
    const view = new View(names, new URLSearchParams(query), this.#titled);
    this.#view?.leave();
    this.#view = view;
    view.show("Loading", h("p.muted", "Loading…"));
    fill(this.#main, view.element);
    try {
      if (!page) {
        throw new Refusal(404, { detail: "The console has no page at this address." });
      }
      await page(view);
    } catch (error) {
      const missing = error instanceof Refusal && error.status === 404;
      const title = missing ? "Not found" : "This page could not be shown";
      const remedy = missing ? linkButton("Go to the rack", "#/") : button("Try again", () => this.#open(), { icon: "again" });
      view.show(title, h("div.card", empty("warning", title, messageOf(error), remedy)));
    }
  }
}

/** @param {string} name */
function decoded(name) {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
