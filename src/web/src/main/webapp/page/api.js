// Talks to the registry. Addresses are relative, so the page works at any context root.
import { byId } from "./dom.js";

export const API = "api/v1/";
const TOKEN_KEY = `armillary-token ${new URL(API, location.href).pathname}`;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const TO_READ = "This registry is private. Paste the token that whoever runs it gave you.";
const TO_WRITE =
  "Importing changes the registry, so it needs the writer's token. If you started the server, that is ARMILLARY_TOKEN, or else the file “token” in its data folder.";
const NO_TOKEN = "This registry is private. Load the page again when you have its token.";
let asking = null;
let lastRefusal = "";

/** Reads JSON. An integer that a double cannot hold becomes a BigInt. */
export function parseExact(text) {
  if (!/[:[,]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  const wrapped = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `{"$int":"${token}"}` : token,
  );
  return JSON.parse(wrapped, (_, value) => (value?.$int ? BigInt(value.$int) : value));
}

export function stringifyExact(value) {
  if (typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return `[${value.map(stringifyExact)}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const members = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${members.map(([key, item]) => `${JSON.stringify(key)}:${stringifyExact(item)}`)}}`;
}

export async function get(path, signal) {
  return parseExact(await (await send(API + path, { signal })).text());
}

export function post(path, body, signal) {
  return upload(path, stringifyExact(body), "application/json", signal);
}

/** Posts a body, and returns the answer's JSON with the `notices` that came with it. */
export async function upload(path, body, type, signal) {
  const response = await send(API + path, posting(body, type, signal));
  return { notices: notices(response), ...parseExact(await whole(response)) };
}

/** Returns the options of a POST. A form needs no type. */
export const posting = (body, type, signal) => ({
  method: "POST",
  body,
  signal,
  headers: type ? { "Content-Type": type } : {},
});

export async function rows(query, signal) {
  return (await post("query", query, signal)).rows;
}

export async function count(query, signal) {
  return (await post("query/count", query, signal)).count;
}

/** Writes parameters for an address, leaving out the empty ones. */
export function parameters(values) {
  return new URLSearchParams(Object.entries(values).filter(([, value]) => String(value ?? "")));
}

/** Makes a form of a file and some parameters, which may be too long for an address. */
export function withFile(file, values) {
  const form = new FormData();
  for (const [name, value] of parameters(values)) form.set(name, value);
  form.set("file", file);
  return form;
}

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

export function notices(response) {
  const joined = response.headers.get("Armillary-Notice") ?? "";
  return joined
    .split(/(?<=[.?]), ?/)
    .filter(Boolean)
    .map(decodeURIComponent);
}

/** Reads a body as `text` or a `blob`. The server drops the connection if an answer fails half-way. */
export function whole(response, form = "text") {
  return response[form]().catch(() => {
    throw new Error("The answer broke off before its end. Try again, or ask for less.");
  });
}

/**
 * Sends a request until it has a token that is accepted. An error has the members of the server's
 * problem, such as `column`, and the `body` that it came in.
 */
export async function send(address, options) {
  for (;;) {
    const token = sessionStorage.getItem(TOKEN_KEY);
    const response = await fetch(address, {
      ...options,
      headers: { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) },
    }).catch(() => {
      throw new Error("Cannot reach the registry. Check that it is running, and try again.");
    });
    if (response.ok) return response;
    const body = await whole(response);
    const isJson = response.headers.get("Content-Type")?.includes("json");
    const problem = isJson ? JSON.parse(body) : {};
    const writes = address === `${API}import`;
    const challenge = response.headers.get("WWW-Authenticate") ?? "";
    if (response.status !== 401 && !challenge.includes("insufficient_scope")) {
      const detail = problem.detail ?? "The registry could not answer. Try again in a moment.";
      throw Object.assign(new Error(detail), problem, { body });
    }
    if (token !== sessionStorage.getItem(TOKEN_KEY)) continue;
    if (token && response.status === 401) {
      // Without it, the request may well pass: an open registry refuses only a bad token.
      sessionStorage.removeItem(TOKEN_KEY);
      const why = /error_description="(.*?)"/.exec(challenge)?.[1] ?? "it is not known here";
      lastRefusal = `The token that you gave was refused: ${why}.`;
      continue;
    }
    const refusal = token ? (problem.detail ?? "Your token does not allow this.") : lastRefusal;
    if (!(await askForToken(`${refusal} ${writes ? TO_WRITE : TO_READ}`.trim()))) {
      throw new Error(writes ? "Nothing was imported, since that needs a token." : NO_TOKEN);
    }
  }
}

/** Opens one dialog for all the requests that wait, and tells whether a token was given. */
function askForToken(reason) {
  asking ??= new Promise((resolve) => {
    const dialog = byId("token-dialog");
    byId("token-reason").textContent = reason;
    dialog.returnValue = "";
    dialog.onclose = () => {
      if (dialog.returnValue) sessionStorage.setItem(TOKEN_KEY, byId("token").value.trim());
      byId("token").value = "";
      asking = null;
      lastRefusal = "";
      resolve(dialog.returnValue !== "");
    };
    dialog.showModal();
  });
  return asking;
}
