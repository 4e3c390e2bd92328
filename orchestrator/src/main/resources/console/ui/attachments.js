import { button } from "./button.js";
import { fill, h } from "./dom.js";
import { dropZone } from "./drop-zone.js";
import { textOf } from "./text-file.js";

/**
 * Takes a YAML or JSON file into an editor, and keeps beside it the files that it names.
 * @param {import("./code-editor.js").CodeEditor} editor
 * @param {Record<string, string>} files by name; kept up to date
 * @param {() => void} changed
 */
export function attachments(editor, files, changed) {
  const list = h("div.actions");
  const draw = () => fill(list, Object.keys(files).map((name) => button(name, () => {
    delete files[name];
    draw();
    changed();
  }, { icon: "cross", kind: "small", name: `Remove ${name}` })));
  const take = async (/** @type {File[]} */ dropped) => {
    const texts = await Promise.all(dropped.map(textOf));
    const main = dropped.findIndex(({ name }) => /\.(ya?ml|json)$/i.test(name) && ![editor.text, ...texts].some((text) => namesFile(text, name)));
    dropped.forEach(({ name }, index) => {
      if (index === main) {
        editor.text = texts[index];
      } else {
        files[name] = texts[index];
      }
    });
    draw();
    changed();
  };
  draw();
  return [dropZone("Open a file", "Drop a YAML file here, with any files that it names.", take, { multiple: true, small: true }), list];
}

/**
 * @param {string} text
 * @param {string} name
 */
function namesFile(text, name) {
  return text.split("\n").some((line) => line.split("#")[0].includes(name));
}
