import { fill, h } from "./dom.js";
import { sentence } from "./format.js";
import { icon } from "./icons.js";

/** @import { Problem } from "../farm/types.js" */

const MOST_COLOURED_LINES = 2000;

/**
 * A plain text area over a copy of its text, which carries the line numbers, the colours and the marks of problems.
 * Tab is left alone, so that the keyboard is never trapped.
 */
export class CodeEditor {
  #lines = h("div.code-lines", { "aria-hidden": "true" });
  #list = h("div.problems", { role: "status" });
  /** @type {(Problem & {tone: string})[]} */
  #marks = [];
  #area;

  /**
   * @param {string} label
   * @param {string} text
   * @param {() => void} changed
   */
  constructor(label, text, changed) {
    const area = (this.#area = h("textarea", { "aria-label": label, spellcheck: "false", autocapitalize: "off", autocorrect: "off" }));
    area.addEventListener("input", () => {
      this.#draw();
      changed();
    });
    area.addEventListener("keydown", (event) => this.#keepIndent(event));
    this.element = h("div.stack.tight", h("div.code", h("div.code-sheet", this.#lines, area)), this.#list);
    this.text = text;
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#area.value = text;
    this.mark([], []);
  }

  /**
   * @param {Problem[]} problems
   * @param {Problem[]} warnings
   */
  mark(problems, warnings) {
    this.#marks = [...problems.map((each) => ({ ...each, tone: "danger" })), ...warnings.map((each) => ({ ...each, tone: "caution" }))];
    this.#area.setAttribute("aria-invalid", String(problems.length > 0));
    fill(this.#list, this.#marks.map(({ line, message, tone }) =>
      h("button.problem", { type: "button", "data-tone": tone, onclick: () => this.#goTo(line) },
        icon(tone === "danger" ? "cross" : "warning"), h("span", line > 0 && h("strong", `Line ${line}: `), sentence(message)))));
    this.#draw();
  }

  #draw() {
    const lines = this.text.split("\n");
    if (lines.length > MOST_COLOURED_LINES) {
      fill(this.#lines, h("div", this.text, "\n"));
      return;
    }
    fill(this.#lines, lines.map((text, index) => {
      const mark = this.#marks.find(({ line }) => line === index + 1);
      return h("div", { "data-line": index + 1, "data-tone": mark?.tone }, coloured(text));
    }));
  }

  /** @param {number} line */
  #goTo(line) {
    const lines = this.text.split("\n");
    const start = lines.slice(0, Math.max(0, line - 1)).reduce((sum, text) => sum + text.length + 1, 0);
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.#lines.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #keepIndent(event) {
    if (event.key === "Enter" && !event.isComposing) {
      const before = this.text.slice(0, this.#area.selectionStart);
      const indent = /^ */.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0];
      // Unlike setting the value, this keeps the browser's undo.
      if (indent && document.execCommand("insertText", false, `\n${indent}`)) {
        event.preventDefault();
      }
    }
  }
}

/** @param {string} line of YAML */
function coloured(line) {
  const commentAt = line.search(/(^|\s)#/);
  const [code, comment] = commentAt < 0 ? [line, ""] : [line.slice(0, commentAt), line.slice(commentAt)];
  const key = /^[\s-]{0,80}[\w ]{1,60}:(?=\s|$)/.exec(code)?.[0] ?? "";
  const rest = code.slice(key.length).split(/(\$\{[^}$]*\})/).map((part, index) => (index % 2 ? h("span.code-name", part) : part));
  return [h("span.code-key", key), ...rest, h("span.code-comment", comment)];
}
