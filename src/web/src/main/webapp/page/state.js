// The page's one state: the question, its filters and the view. The address's fragment holds it,
// so a copy of the address restores it and the browser's Back goes to the question before.

/** What each tab asks. A link holds the question of the open tab alone. */
const QUESTIONS = {
  search: ["at", "radius", "name", "of", "keys", "list"],
  targets: [],
  query: ["records", "dimensions", "where", "pin"],
  adql: ["adql"],
};

/**
 * Fires "question" when the answer is out of date. Its detail's `move` tells whether the map should
 * go to the new one. Fires "restore" first when the address has replaced the whole state.
 */
export const changes = new EventTarget();

let state = read();
let writing = 0;

export const recalled = (key) => state.get(key) ?? "";

/** Returns a value that is a list. */
export const recalledList = (key) => recalled(key).split("\n").filter(Boolean);

export const openTab = () =>
  Object.hasOwn(QUESTIONS, recalled("tab")) ? recalled("tab") : "search";

/** Notes some values that leave the answer as it is. An empty one is dropped. */
export function remember(values) {
  for (const [key, value] of Object.entries(values)) {
    const text = Array.isArray(value) ? value.join("\n") : value;
    if (text) state.set(key, text);
    else state.delete(key);
  }
  // Browsers limit how often the address may change, and a drag would exceed that.
  clearTimeout(writing);
  writing = setTimeout(address, 200);
}

/** Opens a tab on a new question, or with none on the one that it last had. */
export function ask(tab, question, { move = true } = {}) {
  const before = address();
  if (question) for (const key of QUESTIONS[tab]) state.delete(key);
  remember({ tab, view: "", order_by: "", record: "", id: "", ...question });
  if (link() !== before) history.pushState(null, "", link());
  announce(move);
}

/** Changes a part of the present question, such as a filter. The map stays where it is. */
export function refine(values) {
  remember({ record: "", id: "", ...values });
  announce(false);
}

/** Asks what the address holds. The map moves only if that does not say where it looks. */
export function restore() {
  const move = !state.has("center");
  changes.dispatchEvent(new Event("restore"));
  announce(move);
}

/** Brings the address up to date, and returns it. */
export function address() {
  history.replaceState(null, "", link());
  return location.href;
}

function announce(move) {
  changes.dispatchEvent(new CustomEvent("question", { detail: { move } }));
}

function link() {
  const shared = new URLSearchParams(state);
  for (const [tab, keys] of Object.entries(QUESTIONS)) {
    if (tab !== openTab()) keys.forEach((key) => shared.delete(key));
  }
  return new URL(`#${shared}`, location.href).href;
}

function read() {
  const given = new URLSearchParams(location.hash.slice(1));
  // A link that names no tab may hold both a query and a position. The query is then the question,
  // and the position a pin on its map.
  if (!given.has("tab") && (given.has("records") || given.has("dimensions"))) {
    given.set("tab", "query");
    if (given.has("at")) given.set("pin", given.get("at"));
  }
  return given;
}

addEventListener("hashchange", () => {
  clearTimeout(writing);
  const before = state;
  state = read();
  for (const [tab, keys] of Object.entries(QUESTIONS)) {
    const kept = tab === openTab() ? [] : keys.filter((key) => before.has(key) && !state.has(key));
    kept.forEach((key) => state.set(key, before.get(key)));
  }
  restore();
});
