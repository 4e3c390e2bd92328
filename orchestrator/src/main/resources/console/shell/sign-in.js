import { fill, h } from "../ui/dom.js";
import { field, input } from "../ui/form.js";
import { callout } from "../ui/layout.js";

export function brand() {
  return h("div.brand", h("img", { src: "/console/icon.svg", alt: "", width: 28, height: 28 }), h("span", "cellfarm"));
}

/**
 * @param {string} problem
 * @param {(token: string) => void} signIn
 * @param {HTMLElement} [estop] for somebody whose token could not be checked
 */
export function showSignIn(problem, signIn, estop) {
  const secret = input({ id: "token", type: "password", required: true });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    signIn(secret.value);
  };
  document.title = "Sign in · cellfarm";
  fill(document.body, h("form.sign-in.card", { onsubmit: submit, "aria-label": "Sign in" },
    brand(),
    h("p.muted", "Sign in with the token that your administrator gave you, or open the link that the farm printed when it started."),
    field("Token", secret, ["The first one is in ", h("code", "admin.token"), " in the farm's data folder."]),
    problem && h("div", { role: "alert" }, callout("danger", problem)),
    h("button.button.primary", { type: "submit" }, "Sign in"),
    estop));
  secret.focus();
}
