// Builds the page's nodes. Strings only ever become text nodes, so no value is read as markup.

export const byId = (id) => document.getElementById(id);

/** Makes an HTML element. An attribute whose value is a function is an event listener. */
export function html(tag, attributes, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces a node's children. Lists are flattened, and false or null is left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child));
  return node;
}

export function swatch(colour) {
  const dot = html("span", { class: "swatch" });
  dot.style.background = colour;
  return dot;
}

/** Makes a button of a set, of which those that are on are pressed. */
export function toggle(pressed, attributes, ...children) {
  return html("button", { type: "button", "aria-pressed": pressed, ...attributes }, children);
}

/** Fills a drop-down list from pairs of a value and its text. */
export function offer(select, choices, chosen) {
  fill(
    select,
    choices.map(([value, text]) => html("option", { value }, text)),
  ).value = chosen;
}

/** Shows a line under the header, or clears it. */
export function notify(text, failed = false) {
  byId("notice").textContent = text;
  byId("notice").classList.toggle("error", failed);
}

export function report(error) {
  notify(error.message, true);
}

/**
 * Wraps a task that takes an abort signal first, so that each call cancels the one before it.
 * The server stops a query when its client hangs up.
 */
export function latest(task, onError = report) {
  let running = null;
  return async (...values) => {
    running?.abort();
    running = new AbortController();
    const { signal } = running;
    try {
      await task(signal, ...values);
    } catch (error) {
      if (!signal.aborted) onError(error);
    }
  };
}

function furnish(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null) node.setAttribute(name, value);
  }
  return fill(node, children);
}
