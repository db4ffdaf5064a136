// Talks to the registry. Addresses are relative, so the page works at any context root.
import { byId, html } from "./dom.js";

const BASE = "api/v1/";
const TOKEN_KEY = `armillary-token ${new URL(BASE, location.href).pathname}`;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
let asking = null;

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

export async function get(path) {
  return parseExact(await (await send(path, {})).text());
}

export function post(path, body, signal) {
  return upload(path, stringifyExact(body), "application/json", signal);
}

export async function upload(path, body, type, signal) {
  const response = await send(path, { method: "POST", body, signal }, { "Content-Type": type });
  return parseExact(await response.text());
}

export async function rows(query, signal) {
  return (await post("query", query, signal)).rows;
}

/** Makes a link that saves an answer. A plain link cannot carry a token, so with one it is fetched. */
export function downloadLink(label, path, name, onError) {
  const click = async (event) => {
    if (!sessionStorage.getItem(TOKEN_KEY)) return;
    event.preventDefault();
    try {
      const href = URL.createObjectURL(await (await send(path, {})).blob());
      html("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      onError(error);
    }
  };
  return html("a", { href: BASE + path, download: name, click }, label);
}

/** Sends a request until it has a token that is accepted. An error may carry a `column`. */
async function send(path, options, headers = {}) {
  for (;;) {
    const token = sessionStorage.getItem(TOKEN_KEY);
    const response = await fetch(BASE + path, {
      ...options,
      headers: { ...headers, ...(token && { Authorization: `Bearer ${token}` }) },
    }).catch(() => {
      throw new Error("Cannot reach the registry.");
    });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    const detail = problem.detail ?? `The registry answered with status ${response.status}.`;
    const refused = [401, 403].includes(response.status) && problem.code !== "read-only";
    if (!refused || (token === sessionStorage.getItem(TOKEN_KEY) && !(await askForToken(detail)))) {
      throw Object.assign(new Error(detail), { column: problem.column });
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
      resolve(dialog.returnValue !== "");
    };
    dialog.showModal();
  });
  return asking;
}
