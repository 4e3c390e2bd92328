/** @typedef {{name: string, role: "viewer" | "operator" | "admin"}} Identity */

const TOKEN_KEY = "cellfarm-token";

/** @type {Identity | null} */
let signedIn = null;

/** Fires `refused` when the farm no longer accepts the token. */
export const session = new EventTarget();

export function token() {
  return sessionStorage.getItem(TOKEN_KEY);
}

/** @param {string} secret kept until the tab closes */
export function keepToken(secret) {
  sessionStorage.setItem(TOKEN_KEY, secret.trim());
}

export function forgetToken() {
  sessionStorage.removeItem(TOKEN_KEY);
  signedIn = null;
}

/** @param {Identity} who */
export function setIdentity(who) {
  signedIn = who;
}

export function identity() {
  return signedIn;
}

/** The farm enforces roles; this only spares a viewer buttons that would be refused. */
export function mayChange() {
  return signedIn !== null && signedIn.role !== "viewer";
}

export function isAdmin() {
  return signedIn?.role === "admin";
}
