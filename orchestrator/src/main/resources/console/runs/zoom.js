/** @typedef {[number, number]} Window from and to, in seconds of test time */

const NARROWEST_S = 0.001;
const SHORTEST_DRAG_PX = 6;

/** Which part of a run is looked at, and the gestures and keys that change it. */
export class Zoom {
  /** @type {Window | null} null is the whole run, however it grows */
  window = null;
  endS = 0;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /** @returns {Window} */
  get span() {
    return this.window ?? [0, Math.max(this.endS, NARROWEST_S)];
  }

  /**
   * @param {number} fromS
   * @param {number} toS
   */
  to(fromS, toS) {
    const widthS = Math.max(NARROWEST_S, toS - fromS);
    const startS = Math.max(0, Math.min(fromS, this.endS - widthS));
    this.window = widthS >= this.endS ? null : [startS, startS + widthS];
    this.#changed();
  }

  /**
   * A window that touches the end of the run moves along with it.
   * @param {number} endS
   * @returns {boolean} whether the end is in sight
   */
  grow(endS) {
    const following = this.window === null || this.window[1] >= this.endS - NARROWEST_S;
    if (following && this.window && this.endS > 0 && endS > this.endS) {
      this.window = [endS - (this.window[1] - this.window[0]), endS];
    }
    this.endS = Math.max(this.endS, endS);
    return following;
  }

  reset() {
    this.to(0, Infinity);
  }

  /** @param {number} factor below 1 zooms in */
  by(factor, aroundS = (this.span[0] + this.span[1]) / 2) {
    const [fromS, toS] = this.span;
    this.to(aroundS - (aroundS - fromS) * factor, aroundS + (toS - aroundS) * factor);
  }

  /** @param {number} share of the window; negative goes back */
  pan(share) {
    const [fromS, toS] = this.span;
    this.to(fromS + share * (toS - fromS), toS + share * (toS - fromS));
  }

  /**
   * @param {HTMLElement} area
   * @param {HTMLElement} selection shown while dragging
   * @param {(px: number) => number} timeAt from the area's left edge
   */
  listen(area, selection, timeAt) {
    /** @type {number | null} */
    let startPx = null;
    const pxOf = (/** @type {MouseEvent} */ event) => event.clientX - area.getBoundingClientRect().left;
    const endDrag = () => {
      startPx = null;
      selection.hidden = true;
    };
    area.addEventListener("pointerdown", (event) => {
      if (event.button === 0) {
        startPx = pxOf(event);
        area.setPointerCapture(event.pointerId);
      }
    });
    area.addEventListener("pointermove", (event) => {
      if (startPx !== null) {
        selection.hidden = false;
        Object.assign(selection.style, { left: `${Math.min(startPx, pxOf(event))}px`, width: `${Math.abs(pxOf(event) - startPx)}px` });
      }
    });
    area.addEventListener("pointerup", (event) => {
      if (startPx !== null && Math.abs(pxOf(event) - startPx) >= SHORTEST_DRAG_PX) {
        this.to(timeAt(Math.min(startPx, pxOf(event))), timeAt(Math.max(startPx, pxOf(event))));
      }
      endDrag();
    });
    area.addEventListener("pointercancel", endDrag);
    area.addEventListener("dblclick", () => this.reset());
    area.addEventListener("wheel", (event) => {
      // A plain wheel scrolls the page. A trackpad's pinch comes as a wheel with Ctrl.
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.by(Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY / 100))), timeAt(pxOf(event)));
      }
    }, { passive: false });
    area.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const action = {
      "+": () => this.by(0.5),
      "=": () => this.by(0.5),
      "-": () => this.by(2),
      0: () => this.reset(),
      ArrowLeft: () => this.pan(-0.25),
      ArrowRight: () => this.pan(0.25),
    }[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }
}
