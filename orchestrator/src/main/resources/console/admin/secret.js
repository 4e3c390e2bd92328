import { button } from "../ui/button.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { field, input } from "../ui/form.js";
import { callout } from "../ui/layout.js";
import { tell } from "../ui/toast.js";

/**
 * @param {string} title
 * @param {Record<string, string>} secrets by their labels
 */
export function showSecrets(title, secrets) {
  openDialog(title, h("div.stack",
    callout("caution", "Copy it now. It is not shown again."),
    Object.entries(secrets).map(([label, value]) => {
      const box = input({ value, readonly: true, onfocus: () => box.select() });
      // The clipboard is offered only under TLS or on loopback.
      const copy = isSecureContext && button("Copy", () => navigator.clipboard.writeText(value).then(() => tell("Copied.")), { name: `Copy the ${label}` });
      return h("div.secret", field(label, box), copy);
    })));
}
