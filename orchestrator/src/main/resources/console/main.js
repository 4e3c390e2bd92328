import { Refusal, get } from "./farm/http.js";
import { forgetToken, keepToken, session, setIdentity, token } from "./farm/session.js";
import { joinTabs, signOutOtherTabs } from "./farm/tabs.js";
import { estopButton } from "./shell/estop.js";
import { showShell } from "./shell/shell.js";
import { showSignIn } from "./shell/sign-in.js";
import { applyTheme } from "./shell/theme.js";
import { closeDialog } from "./ui/dialog.js";
import { fill } from "./ui/dom.js";
import { messageOf, toasts } from "./ui/toast.js";

const NOT_ACCEPTED = "This farm does not accept that token.";
const RETRY_MS = 3000;

let signedIn = new AbortController();

function closeShell() {
  signedIn.abort();
  signedIn = new AbortController();
  closeDialog();
  fill(toasts);
  document.body.classList.remove("lost");
}

/** @param {string} problem */
function signOut(problem) {
  closeShell();
  forgetToken();
  showSignIn(problem, signIn);
}

/** @param {string} secret */
function signIn(secret) {
  closeShell();
  // Anything else cannot go in a header.
  if (!/^[!-~]+$/.test(secret.trim())) {
    signOut(NOT_ACCEPTED);
    return;
  }
  keepToken(secret);
  enter(signedIn.signal, true);
}

/**
 * @param {AbortSignal} signal
 * @param {boolean} firstTry
 */
async function enter(signal, firstTry) {
  try {
    const who = await get("me");
    if (!signal.aborted) {
      setIdentity(who);
      closeDialog();
      showShell(() => {
        signOutOtherTabs();
        signOut("");
      }, signal);
    }
  } catch (error) {
    if (signal.aborted) {
      return;
    }
    if (error instanceof Refusal && [401, 403].includes(error.status)) {
      signOut(NOT_ACCEPTED);
      return;
    }
    if (firstTry) {
      // The farm takes a halt even while its database is away.
      showSignIn(`${messageOf(error).replace(/\.$/, "")}. Trying again.`, signIn, estopButton());
    }
    setTimeout(() => signal.aborted || enter(signal, false), RETRY_MS);
  }
}

/** Takes the token out of the address bar, where it would be seen and bookmarked. */
function tokenInAddress() {
  const secret = location.hash.startsWith("#token=") ? new URLSearchParams(location.hash.slice(1)).get("token") : null;
  if (secret !== null) {
    history.replaceState(null, "", location.pathname + location.search);
  }
  return secret;
}

session.addEventListener("refused", () => signOut(NOT_ACCEPTED));
addEventListener("hashchange", () => {
  const secret = tokenInAddress();
  if (secret) {
    signIn(secret);
  }
});
// A file that is dropped beside its target must not replace the console.
for (const type of /** @type {const} */ (["dragover", "drop"])) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

applyTheme();
const known = tokenInAddress() || token();
if (known) {
  signIn(known);
} else {
  signOut("");
}
joinTabs(signIn, () => signOut(""));
