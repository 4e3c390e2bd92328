import { onRack } from "../farm/live.js";
import { fill, h, redraw } from "../ui/dom.js";
import { callout } from "../ui/layout.js";
import { messageOf } from "../ui/toast.js";

/** @import { Content } from "../ui/dom.js" */

/** One visit to a page. What it starts ends when the visitor leaves. */
export class View {
  #trouble = h("div", { role: "alert" });
  #content = h("div.stack");
  element = h("div.stack", this.#trouble, this.#content);
  #leaving = new AbortController();
  signal = this.#leaving.signal;
  /** @type {Set<() => Promise<void>>} */
  #refreshers = new Set();
  /** @type {Map<unknown, string>} */
  #failures = new Map();
  #titled;
  /** Whether leaving now would lose something that was typed. */
  hasUnsaved = () => false;

  /**
   * @param {string[]} names the variable parts of the address
   * @param {URLSearchParams} query
   * @param {(title: string) => void} titled
   */
  constructor(names, query, titled) {
    this.names = names;
    this.query = query;
    this.#titled = titled;
  }

  /**
   * @param {string} title
   * @param {Content[]} content
   */
  show(title, ...content) {
    if (!this.signal.aborted) {
      fill(this.#content, ...content);
      this.#titled(title);
    }
  }

  /**
   * Does the work now, and again after each pause. Slow work earns a longer pause, so that an open page never hogs the farm.
   * @param {number} pauseMs
   * @param {() => Promise<unknown>} work
   */
  async keepFresh(pauseMs, work) {
    const attempt = () => this.attempt(work);
    const repeat = async (/** @type {boolean} */ first) => {
      const startMs = performance.now();
      if (!this.signal.aborted) {
        await ((first || !document.hidden) && attempt());
        setTimeout(repeat, Math.max(pauseMs, Math.min(10 * pauseMs, 4 * (performance.now() - startMs))), false);
      }
    };
    this.#refreshers.add(attempt);
    await repeat(true);
  }

  /**
   * An element that shows some data, and follows it.
   * @template Data
   * @param {number} pauseMs
   * @param {() => Promise<Data>} load
   * @param {(data: Data) => Content} draw
   */
  follow(pauseMs, load, draw) {
    const element = h("div.stack", h("p.muted", "Loading…"));
    let asked = 0;
    this.keepFresh(pauseMs, async () => {
      const turn = ++asked;
      const data = await load();
      if (turn === asked) {
        redraw(element, data, () => draw(data));
      }
    });
    return element;
  }

  /**
   * A failure is shown at the top of the page until the same work succeeds.
   * @param {() => Promise<unknown>} work
   */
  async attempt(work) {
    try {
      await work();
      this.#failures.delete(work);
    } catch (error) {
      this.#failures.set(work, messageOf(error));
    }
    const [failure] = this.#failures.values();
    if ((failure ? `This page is not up to date. ${failure}` : "") !== this.#trouble.textContent) {
      fill(this.#trouble, failure && callout("caution", `This page is not up to date. ${failure}`));
    }
  }

  /** Brings the page up to date at once, as after a command. */
  refresh = async () => {
    await Promise.all([...this.#refreshers].map((refresher) => refresher()));
  };

  /** @param {() => void} listener called now, and whenever the rack changes */
  watchRack(listener) {
    onRack(listener, this.signal);
  }

  leave() {
    this.#leaving.abort();
  }
}
