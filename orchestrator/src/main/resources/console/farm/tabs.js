import { token } from "./session.js";

const OFFERS_WITHIN_MS = 15_000;

/** Reaches only this farm's own tabs in this browser. */
const tabs = new BroadcastChannel("cellfarm-session");

/**
 * Lets a link open in a new tab without signing in again, and lets signing out close every tab that shares the token.
 * @param {(secret: string) => void} signIn
 * @param {() => void} signOut
 */
export function joinTabs(signIn, signOut) {
  let asking = token() === null;
  tabs.addEventListener("message", ({ data: { kind, secret } }) => {
    if (kind === "ask" && token() !== null) {
      tabs.postMessage({ kind: "offer", secret: token() });
    } else if (kind === "offer" && asking && token() === null) {
      asking = false;
      signIn(secret);
    } else if (kind === "leave" && secret === token()) {
      asking = false;
      signOut();
    }
  });
  if (asking) {
    tabs.postMessage({ kind: "ask" });
    // A later offer is meant for another tab.
    setTimeout(() => (asking = false), OFFERS_WITHIN_MS);
  }
}

export function signOutOtherTabs() {
  tabs.postMessage({ kind: "leave", secret: token() });
}
