import { h, setText } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

const THEME_KEY = "cellfarm-theme";

/** The system's theme holds until one is chosen here. */
export function applyTheme() {
  document.documentElement.dataset.theme = localStorage.getItem(THEME_KEY) ?? "system";
}

export function themeButton() {
  const isDark = () => (localStorage.getItem(THEME_KEY) ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "")) === "dark";
  const label = h("span");
  const relabel = () => setText(label, isDark() ? "Light theme" : "Dark theme");
  const toggle = () => {
    localStorage.setItem(THEME_KEY, isDark() ? "light" : "dark");
    applyTheme();
    relabel();
  };
  relabel();
  return h("button.theme", { type: "button", onclick: toggle }, icon("theme"), label);
}
