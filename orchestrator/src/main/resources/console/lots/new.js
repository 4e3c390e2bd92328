import { Refusal, at, get, send } from "../farm/http.js";
import { button, command } from "../ui/button.js";
import { CodeEditor } from "../ui/code-editor.js";
import { closeDialog, openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { dropZone } from "../ui/drop-zone.js";
import { textOf } from "../ui/text-file.js";
import { field, input } from "../ui/form.js";
import { bytes, sentence } from "../ui/format.js";
import { callout, card, pageHead } from "../ui/layout.js";
import { messageOf } from "../ui/toast.js";

const MOST_LIST_BYTES = 2 << 20;
const SPECIFICATION = "specification.yaml";

/** @param {import("../shell/view.js").View} view */
export async function newLotPage(view) {
  const example = await get("lot-specifications/example");
  const editor = new CodeEditor("Specification", example.text, () => {});
  const [name, prefix, column, sheet] = [input({ name: "name" }), input(), input(), input()];
  const typed = h("textarea", { name: "serials", rows: 5, spellcheck: "false" });
  const known = h("input", { type: "checkbox" });
  const [chosen, problem] = [h("div"), h("div", { role: "alert" })];
  const typedField = field("Or type, paste or scan them", typed, "One on each line.");
  /** @type {{file_name: string, base64: string} | null} */
  let list = null;
  const setList = (/** @type {typeof list} */ file, size = 0) => {
    list = file;
    typedField.hidden = file !== null;
    fill(chosen, file && callout("good", `${file.file_name}, ${bytes(size)}`, command("Remove", () => setList(null), { kind: "small" })));
  };
  const takeList = async (/** @type {File[]} */ [file]) => {
    setList({ file_name: file.name, base64: await base64Of(file) }, file.size);
    name.value ||= file.name.replace(/\.[^.]*$/, "");
  };
  const serials = () => (list
    ? { serials_file: { ...list, column: column.value.trim() || undefined, sheet: sheet.value.trim() || undefined } }
    : { serials: typed.value.split("\n").map((line) => line.trim()).filter(Boolean) });
  const create = async () => {
    try {
      const specification = { file_name: SPECIFICATION, text: editor.text };
      const lot = await send("POST", "lots", { name: name.value.trim(), specification, prefix: prefix.value || undefined, known_cells: known.checked, ...serials() });
      view.hasUnsaved = () => false;
      const open = () => (location.hash = at`#/lots/${lot.name}/overview`);
      // The farm gives these warnings only once.
      if (lot.warnings.length > 0) {
        const warnings = lot.warnings.map((/** @type {string} */ warning) => callout("caution", sentence(warning)));
        openDialog("The lot is made, with warnings", h("div.stack.tight", warnings, h("footer.actions", button("Go to the lot", closeDialog))), { closed: open });
      } else {
        open();
      }
    } catch (error) {
      const inSpecification = error instanceof Refusal && error.problems.length > 0 && error.message.includes(SPECIFICATION);
      editor.mark(inSpecification ? error.problems : [], []);
      fill(problem, callout("danger", inSpecification ? "The specification has problems. They are marked at their lines." : messageOf(error)));
    }
  };
  const untouched = editor.text;
  view.hasUnsaved = () => editor.text !== untouched || typed.value !== "";
  view.show("New lot",
    pageHead("New lot", { parent: ["Lots", "#/lots"], actions: command("Make the lot", create, { icon: "check", kind: "primary" }) }),
    problem,
    h("div.columns.top",
      card("Cells", [
        field("Name of the lot", name),
        dropZone("Drop the list of serial numbers", "CSV or xlsx, as the supplier sent it.", takeList), chosen, typedField,
        h("details", h("summary", "More options"), h("div.stack",
          h("div.fields", field("Column", column, "Its heading or number."), field("Sheet", sheet), field("Prefix", prefix, "Goes before each serial number in its id.")),
          h("label.actions", known, "Cells that the farm already has are these same cells"))),
      ]),
      card("Specification", [
        editor.element,
        dropZone("Open a specification", "Drop its YAML file here.", async ([file]) => (editor.text = await textOf(file)), { small: true }),
      ])));
}

/** @param {File} file */
async function base64Of(file) {
  if (file.size > MOST_LIST_BYTES) {
    throw new Error(`${file.name} is larger than 2 MiB, which is the limit for a list of serial numbers.`);
  }
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
}
