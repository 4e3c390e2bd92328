import { h } from "./dom.js";
import { icon } from "./icons.js";
import { complain } from "./toast.js";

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
