// A text box with colours, completion and a marked error. A copy behind it shows the text.
import { fill, html } from "../dom.js";

const TOKEN = /--.*|t?'(?:[^']|'')*'?|[a-z_][\w.]*|\d[\d.]*(?:e[+-]?\d+)?|\s+|[^]/giu;
const MOST_OFFERED = 8;

export class Editor {
  #offers = [];
  #active = 0;
  #typed = "";

  /**
   * @param candidates gives what may follow some text, as strings to insert
   * @param keywords the words to colour, in capitals
   * @param multiline whether Enter starts a line, and only Ctrl+Enter sends the form
   */
  constructor(box, { candidates, keywords = [], multiline = false }) {
    Object.assign(this, { candidates, keywords, multiline });
    this.copy = box.querySelector("pre");
    const input = (this.input = box.querySelector("textarea"));
    this.list = html("ul", {
      id: `${input.id}-offers`,
      role: "listbox",
      "aria-label": "Completions",
      hidden: "",
    });
    box.append(this.list);
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", this.list.id);
    input.addEventListener("input", () => {
      this.#paint();
      this.#suggest(false);
    });
    input.addEventListener("keydown", (event) => this.#press(event));
    input.addEventListener("blur", () => this.#offer([]));
    input.addEventListener("click", () => this.#offer([]));
  }

  get text() {
    return this.input.value;
  }

  set text(text) {
    this.input.value = text;
    this.#paint();
  }

  /**
   * Marks the token at a column, and puts the caret there. Columns count code points from 1: those
   * of a line if one is given, else those of the whole text.
   */
  markError(column, line = 1) {
    if (!column) return;
    const start = d3.sum(this.text.split("\n").slice(0, line - 1), (text) => text.length + 1);
    const before = [...this.text.slice(start)].slice(0, column - 1).join("");
    const at = Math.min(this.text.length, start + before.length);
    this.#paint(at);
    this.input.setSelectionRange(at, at);
  }

  #paint(errorAt = -1) {
    // The last space gives an error at the end, and a final new line, something to show.
    const spans = [...`${this.text} `.matchAll(TOKEN)].map(({ 0: token, index }) =>
      html(
        index <= errorAt && errorAt < index + token.length ? "mark" : "span",
        { class: kind(token, this.keywords) },
        token,
      ),
    );
    fill(this.copy, spans);
    this.input.setAttribute("aria-invalid", errorAt >= 0);
  }

  #suggest(evenAtStart) {
    const before = this.text.slice(0, this.input.selectionStart);
    const last = before.match(TOKEN)?.at(-1) ?? "";
    this.#typed = /^[\w']/.test(last) ? last : "";
    const typed = this.#typed.toLowerCase();
    const known = this.candidates(before.slice(0, before.length - typed.length));
    const starting = known.filter((text) => text.toLowerCase().startsWith(typed));
    const fields = known.filter(
      (text) => typed.length > 1 && text.toLowerCase().includes(`.${typed}`),
    );
    const wanted = evenAtStart || typed || known[0]?.startsWith("'");
    this.#offer(
      wanted
        ? [...new Set([...starting, ...fields])].filter((text) => text.toLowerCase() !== typed)
        : [],
    );
  }

  /** Shows completions. None is active at first, so that Enter runs the query as it stands. */
  #offer(offers, active = -1) {
    this.#offers = offers.slice(0, MOST_OFFERED);
    this.#active = active;
    const option = (text, i) => {
      const mousedown = (event) => {
        event.preventDefault();
        this.#accept(text);
      };
      return html(
        "li",
        { id: `${this.list.id}-${i}`, role: "option", "aria-selected": i === active, mousedown },
        text,
      );
    };
    fill(this.list, this.#offers.map(option));
    this.list.hidden = !offers.length;
    this.input.setAttribute("aria-activedescendant", active < 0 ? "" : `${this.list.id}-${active}`);
  }

  #accept(text) {
    const end = this.input.selectionStart;
    const rest = this.#typed ? /^[\w.]*/.exec(this.text.slice(end))[0] : "";
    this.input.setRangeText(text, end - this.#typed.length, end + rest.length, "end");
    this.#paint();
    this.#offer([]);
  }

  #press(event) {
    const { key, shiftKey } = event;
    const count = this.#offers.length;
    if (event.isComposing) return;
    if (count && key === "ArrowDown") this.#offer(this.#offers, (this.#active + 1) % count);
    else if (count && key === "ArrowUp")
      this.#offer(this.#offers, (Math.max(this.#active, 0) + count - 1) % count);
    else if (count && key === "Escape") this.#offer([]);
    else if (count && key === "Tab" && !shiftKey)
      this.#accept(this.#offers[Math.max(this.#active, 0)]);
    else if (key === "Enter" && this.#active >= 0) this.#accept(this.#offers[this.#active]);
    else if (key === " " && event.ctrlKey) this.#suggest(true);
    else if (key === "Enter" && (this.multiline ? event.ctrlKey || event.metaKey : !shiftKey)) {
      this.#offer([]);
      this.input.form.requestSubmit();
    } else {
      if (/^(Arrow|Home|End|Enter)/.test(key)) this.#offer([]);
      return;
    }
    event.preventDefault();
  }
}

function kind(token, keywords) {
  if (token.startsWith("--")) return "muted";
  if (/^t?'/i.test(token)) return "string";
  if (/^\d/.test(token)) return "number";
  return keywords.includes(token.toUpperCase()) ? "keyword" : null;
}
