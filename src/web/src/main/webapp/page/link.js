// Keeps the view in the address's fragment, so that a copy of the address restores it.

const state = new URLSearchParams(location.hash.slice(1));
let writing = 0;

export const recalled = (key) => state.get(key) ?? "";

/** Notes some values. An empty one is dropped. */
export function remember(values) {
  for (const [key, value] of Object.entries(values)) {
    if (value) state.set(key, value);
    else state.delete(key);
  }
  // Browsers limit how often the address may change, and a drag would exceed that.
  clearTimeout(writing);
  writing = setTimeout(address, 200);
}

/** Brings the address up to date, and returns it. */
export function address() {
  history.replaceState(null, "", `#${state}`);
  return location.href;
}

addEventListener("hashchange", () => {
  clearTimeout(writing);
  location.reload();
});
