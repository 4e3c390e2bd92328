import { svg } from "./dom.js";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";

/** Strokes on a grid of 24. */
const PATHS = {
  rack: "M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z",
  run: "M3 12h4l3-7 4 14 3-7h4",
  cell: "M10 3h4M8 6h8a1 1 0 0 1 1 1v13a1 1 0 0 1-1 1H8a1 1 0 0 1-1-1V7a1 1 0 0 1 1-1zM10 13.5h4M12 11.5v4",
  regime: "M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1",
  campaign: "M4 4v16h16M7 8c6 0 9 2 12 8",
  lot: "M4 5v14M8 5v14M11 5v14M16 5v14M20 5v14",
  chamber: "M10 14V5a2 2 0 0 1 4 0v9a4 4 0 1 1-4 0zM12 11v6",
  upload: "M12 15V4M7 9l5-5 5 5M4 15v5h16v-5",
  download: "M12 4v11M7 10l5 5 5-5M4 15v5h16v-5",
  admin: "M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5",
  play: "M7 5v14l12-7z",
  pause: "M8 5v14M16 5v14",
  stop: "M6 6h12v12H6z",
  skip: "M5 6v12l9-6zM18 6v12",
  check: "M5 12.5l4.5 4.5L19 7.5",
  cross: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  warning: "M12 4L2.5 20h19zM12 10v4.5M12 17.4v.1",
  halt: "M8.5 3h7L21 8.5v7L15.5 21h-7L3 15.5v-7zM12 7.5V13M12 16.4v.1",
  idle: "M12 6a6 6 0 1 0 0 12 6 6 0 0 0 0-12z",
  clock: `${RING}M12 7v5l3 2`,
  info: `${RING}M12 11v5M12 7.9v.1`,
  offline: `${RING}M5.6 5.6l12.8 12.8`,
  live: "M12 11.9v.2M8.5 8.5a5 5 0 0 0 0 7M15.5 8.5a5 5 0 0 1 0 7M5.5 5.5a9 9 0 0 0 0 13M18.5 5.5a9 9 0 0 1 0 13",
  bell: "M6 17V10a6 6 0 0 1 12 0v7M4 17h16M10 20.5h4",
  theme: `${RING}M12 3v18M12 8h7.5M12 12h9M12 16h7.5`,
  leave: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
  left: "M14.5 6l-6 6 6 6",
  right: "M9.5 6l6 6-6 6",
  whole: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  more: "M5 11.5v1M12 11.5v1M19 11.5v1",
  file: "M6 3h8l4 4v14H6zM14 3v4h4M9 12h6M9 16h6",
  edit: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  again: "M20 12a8 8 0 1 1-2.5-5.8M18 2.5V7h-4.5",
  compare: "M3 19c2-10 8-10 10 0M7 19c3-17 11-17 14 0",
  key: "M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.5 12.5L20 4M16.5 7.5l3 3",
  eye: "M2.5 12C7 4.5 17 4.5 21.5 12 17 19.5 7 19.5 2.5 12zM12 10a2 2 0 1 0 0 4 2 2 0 0 0 0-4z",
  scan: "M3 8V4h4M21 8V4h-4M3 16v4h4M21 16v4h-4M8 8v8M12 8v8M16 8v8",
};

/** @typedef {keyof typeof PATHS} IconName */

/**
 * Always goes beside a word or into a labelled button, so it is hidden from screen readers.
 * @param {IconName} name
 */
export function icon(name) {
  return svg("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
}
