import { Refusal, get, send } from "../farm/http.js";
import { attachments } from "../ui/attachments.js";
import { command } from "../ui/button.js";
import { CodeEditor } from "../ui/code-editor.js";
import { fill, h } from "../ui/dom.js";
import { select } from "../ui/form.js";
import { card, empty, pageHead } from "../ui/layout.js";
import { drawPlan } from "./plan.js";

/** @typedef {{file_name: string, text: string, files?: Record<string, string>}} CampaignFile */

/** @param {import("../shell/view.js").View} view */
export async function newCampaignPage(view) {
  /** @type {{examples: CampaignFile[]}} */
  const { examples } = await get("campaign-examples");
  /** @type {Record<string, string>} */
  const files = {};
  const [result, starter, attached] = [h("div.stack"), h("span"), h("div.stack.tight")];
  const forgetPlan = () => {
    fill(starter);
    fill(result, empty("campaign", "No plan yet", "The plan shows the channels, chambers, time and storage that the campaign needs. It starts nothing.",
      command("Make the plan", makePlan, { kind: "primary" })));
  };
  const editor = new CodeEditor("Campaign", "", forgetPlan);
  const file = () => ({ file_name: "campaign.yaml", text: editor.text, files });
  const picker = select(examples.map((example) => example.file_name), null, { "aria-label": "Example" });
  const showExample = () => {
    const example = examples[picker.selectedIndex];
    Object.keys(files).forEach((name) => delete files[name]);
    Object.assign(files, example.files);
    editor.text = example.text;
    const untouched = editor.text;
    view.hasUnsaved = () => editor.text !== untouched;
    fill(attached, attachments(editor, files, forgetPlan));
    forgetPlan();
  };

  async function makePlan() {
    const planned = file();
    try {
      const plan = await send("POST", "campaigns/plan", planned);
      if (planned.text === editor.text) {
        editor.mark([], plan.warnings);
        fill(result, drawPlan(plan));
        fill(starter, command("Start the campaign", start, { icon: "play", kind: "primary" }));
      }
    } catch (error) {
      if (!(error instanceof Refusal) || error.problems.length === 0) {
        throw error;
      }
      editor.mark(error.problems, []);
    }
  }

  async function start() {
    const { campaign } = await send("POST", "campaigns", file());
    view.hasUnsaved = () => false;
    location.hash = `#/campaigns/${campaign.id}`;
  }

  picker.addEventListener("change", () => (!view.hasUnsaved() || confirm("Replace what you have written with this example?")) && showExample());
  showExample();
  view.show("New campaign",
    pageHead("New campaign", { parent: ["Campaigns", "#/campaigns"], about: "One file gives the cells, the stresses, the reference test and when a cell retires." }),
    h("div.columns.top", card("Campaign file", [editor.element, attached], [h("small", "Example"), picker]), card("Plan", result, starter)));
}
