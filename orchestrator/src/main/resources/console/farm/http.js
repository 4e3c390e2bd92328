import { session, token } from "./session.js";

/** @typedef {Record<string, string | number | boolean | null | undefined>} Query empty values are left out */

export const ROOT = "/api/v1/";

const READ_WITHIN_MS = 60_000;
const LARGEST_PAGE = 500;
/** A browser opens six connections to a server. The live stream has one, and a halt must always find another. */
const READS_AT_ONCE = 3;

/** The farm's answer to a request that it did not carry out. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {{detail?: string, problems?: {line: number, message: string}[]}} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? `the farm answered with status ${status}`);
    this.status = status;
    this.problems = problem.problems ?? [];
  }
}

/**
 * Fills a path or a link with names that may hold any character.
 * @param {TemplateStringsArray} parts
 * @param {(string | number)[]} names
 */
export function at(parts, ...names) {
  return String.raw({ raw: parts }, ...names.map(encodeURIComponent));
}

/**
 * @param {string} path
 * @param {Query} query
 */
export function withQuery(path, query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null && value !== "");
  return given.length > 0 ? `${path}?${given.map(([name, value]) => at`${name}=${String(value)}`).join("&")}` : path;
}

/**
 * @param {string} path
 * @param {RequestInit} init
 */
export async function request(path, init) {
  const secret = token();
  if (secret === null) {
    throw new Error("nobody is signed in");
  }
  const response = await fetch(ROOT + path, { ...init, headers: { ...init.headers, Authorization: `Bearer ${secret}` } }).catch(() => {
    throw new Error(init.method ? "the farm did not answer, so this may or may not have been done" : "the farm cannot be reached");
  });
  if (response.status === 401 && secret === token()) {
    session.dispatchEvent(new Event("refused"));
  }
  if (!response.ok) {
    throw new Refusal(response.status, await response.json().catch(() => ({})));
  }
  return response;
}

let reading = 0;
/** @type {((value?: unknown) => void)[]} */
const waiting = [];

/**
 * @template Result
 * @param {() => Promise<Result>} work
 */
export async function inTurn(work) {
  if (reading < READS_AT_ONCE) {
    reading++;
  } else {
    await new Promise((proceed) => waiting.push(proceed));
  }
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) {
      next();
    } else {
      reading--;
    }
  }
}

/**
 * @param {string} path
 * @param {Query} [query]
 * @returns {Promise<any>}
 */
export function get(path, query = {}) {
  return inTurn(async () => (await request(withQuery(path, query), { signal: AbortSignal.timeout(READ_WITHIN_MS) })).json());
}

/**
 * Every page of a list.
 * @param {string} path
 * @param {string} key the field that holds the items
 * @param {Query} [query]
 * @returns {Promise<any[]>}
 */
export async function getAll(path, key, query = {}) {
  const items = [];
  let cursor = "";
  do {
    const page = await get(path, { ...query, limit: LARGEST_PAGE, cursor });
    items.push(...page[key]);
    cursor = page.next;
  } while (cursor);
  return items;
}

/**
 * @param {"POST" | "PUT" | "DELETE"} method
 * @param {string} path
 * @param {object} [body]
 * @param {Record<string, string>} [headers]
 * @returns {Promise<any>}
 */
export async function send(method, path, body, headers = {}) {
  const content = body ? { body: JSON.stringify(body), headers: { ...headers, "Content-Type": "application/json" } } : { headers };
  return (await request(path, { method, ...content })).json();
}

/**
 * Sends a file as the body. Unlike fetch, XMLHttpRequest tells how far it has got.
 * @param {string} path
 * @param {File} file
 * @param {(share: number) => void} [progress]
 * @returns {Promise<any>}
 */
export function upload(path, file, progress) {
  return new Promise((resolve, reject) => {
    const transfer = new XMLHttpRequest();
    transfer.open("POST", ROOT + path);
    transfer.responseType = "json";
    transfer.setRequestHeader("Authorization", `Bearer ${token()}`);
    transfer.setRequestHeader("Content-Type", "application/octet-stream");
    transfer.upload.onprogress = (event) => progress?.(event.loaded / event.total);
    transfer.onload = () => (transfer.status < 300 ? resolve(transfer.response) : reject(new Refusal(transfer.status, transfer.response ?? {})));
    transfer.onerror = () => reject(new Error(`${file.name} could not be sent; check that it is a file and that the farm can be reached`));
    transfer.send(file);
  });
}
