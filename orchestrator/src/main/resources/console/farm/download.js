import { button } from "../ui/button.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { table } from "../ui/table.js";
import { send } from "./http.js";

/**
 * Lets the browser itself save the file, by a link that works once, so that its size does not matter.
 * @param {string} path
 * @param {string} fileName unless the farm names it
 */
export async function download(path, fileName) {
  const { url } = await send("POST", "downloads", { path: `/${path}` });
  h("a", { href: url, download: fileName }).click();
}

/** @param {{title: string, about: string, path: string, fileName: string}[]} files */
export function exportButton(files, label = "Export") {
  const offer = () => openDialog(label, table(files, [
    ["File", ({ title, about }) => [h("strong", title), h("small", about)], "prose"],
    ["", ({ title, path, fileName }) =>
      button("Download", () => download(path, fileName), { icon: "download", kind: "small", name: `Download ${title}` }), "tools"],
  ]));
  return button(label, offer, { icon: "download" });
}
