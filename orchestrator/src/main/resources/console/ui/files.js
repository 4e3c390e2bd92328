import { h } from "./dom.js";
import { icon } from "./icons.js";
import { complain } from "./toast.js";

const MOST_TEXT_BYTES = 1 << 20;

/**
 * A place to drop files, which a click or the keyboard also opens.
 * @param {string} title
 * @param {string} hint
 * @param {(files: File[]) => unknown} take
 * @param {{multiple?: boolean, small?: boolean}} [options]
 */
export function dropZone(title, hint, take, { multiple = false, small = false } = {}) {
  const picker = h("input.unseen", { type: "file", multiple });
  const zone = h(`label.drop.${small ? "small" : ""}`, picker, icon("upload"), h("strong", title), h("span", hint));
  const accept = async (/** @type {FileList | null | undefined} */ files) => {
    const taken = [...(files ?? [])];
    picker.value = "";
    try {
      await (taken.length > 0 && take(taken));
    } catch (error) {
      complain(error);
    }
  };
  picker.addEventListener("change", () => accept(picker.files));
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    accept(event.dataTransfer?.files);
  });
  return zone;
}

/**
 * A text file as editors save it: UTF-8, UTF-16 with its mark, or else Windows-1252.
 * @param {File} file
 */
export async function textOf(file) {
  if (file.size > MOST_TEXT_BYTES) {
    throw new Error(`${file.name} is larger than 1 MiB, which is the limit for this kind of file.`);
  }
  const content = new Uint8Array(await file.arrayBuffer());
  const mark = content[0] * 256 + content[1];
  let text;
  try {
    text = new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8", { fatal: true }).decode(content);
  } catch {
    text = new TextDecoder("windows-1252").decode(content);
  }
  if (text.includes("\0")) {
    throw new Error(`${file.name} is not a text file. Save it as UTF-8 and try again.`);
  }
  return text;
}
