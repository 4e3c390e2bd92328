import { SignInNeeded, fetchChannels, forgetToken, hasToken, keepToken } from "./api.js";
import { find, setText } from "./dom.js";
import { duration } from "./format.js";
import { showRack } from "./rack.js";

const POLL_MS = 500;
const SILENCE_MS = 3000;

const signInForm = find("#sign-in");
const tokenInput = /** @type {HTMLInputElement} */ (find("#token"));
let answeredAtMs = performance.now();
let failure = "";
let polling = false;

function takeTokenFromAddress() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    keepToken(token);
    history.replaceState(null, "", location.pathname + location.search);
  }
}

/** @param {string} problem */
function signOut(problem) {
  forgetToken();
  showRack(null);
  setText(find("#sign-in-problem"), problem);
  showConnection();
  tokenInput.focus();
}

function showConnection() {
  const silentMs = performance.now() - answeredAtMs;
  const lost = hasToken() && (failure !== "" || silentMs > SILENCE_MS);
  signInForm.hidden = hasToken();
  find("#sign-out").hidden = !hasToken();
  document.body.classList.toggle("lost", lost);
  const status = lost ? `⚠ ${failure || "No answer"}. Not updated for ${duration(silentMs / 1000)}` : "● Live";
  setText(find("#connection"), hasToken() ? status : "");
}

async function poll() {
  showConnection();
  if (polling || !hasToken()) {
    return;
  }
  polling = true;
  try {
    const channels = await fetchChannels();
    showRack(hasToken() ? channels : null);
    answeredAtMs = performance.now();
    failure = "";
  } catch (error) {
    if (error instanceof SignInNeeded) {
      signOut("This farm does not accept that token.");
    } else {
      failure = error instanceof Error && error.name === "Error" ? error.message : "Connection lost";
    }
  } finally {
    polling = false;
    showConnection();
  }
}

signInForm.addEventListener("submit", (event) => {
  event.preventDefault();
  keepToken(tokenInput.value);
  tokenInput.value = "";
  answeredAtMs = performance.now();
  poll();
});
find("#sign-out").addEventListener("click", () => signOut(""));
addEventListener("hashchange", takeTokenFromAddress);

takeTokenFromAddress();
poll();
setInterval(poll, POLL_MS);
