// The user's list of targets: how it gets to the page, and the form that says how it was read.
import { upload, withFile } from "../api.js";
import { byId, fill, html, offer } from "../dom.js";
import { ask, refine } from "../state.js";
import { counted, grouped } from "../words.js";

/** What a column may be chosen for. The first two cannot be turned off. */
const ROLES = { ra: "RA", dec: "Dec", name: "Name", radius: "Radius", time: "Time" };
const NONE = "none";
/** The most that the server takes in one list. */
const MOST_TARGETS = 100_000;
const FRAMES = { icrs: "ICRS", galactic: "converted from Galactic" };

export class TargetList {
  /** The list's bytes, or null. */
  file = null;
  /** The columns that the user has chosen, by role. */
  #chosen = {};
  #reading = null;
  #columns = [];

  constructor() {
    const picker = byId("list-file");
    byId("choose-list").onclick = () => picker.click();
    picker.onchange = () => {
      if (picker.files.length) this.#take(picker.files[0]);
      picker.value = "";
    };
    byId("list-form").onsubmit = (event) => {
      event.preventDefault();
      const text = byId("list-text").value;
      if (text.trim()) this.#takeText(text);
      else byId("list-text").focus();
    };
    byId("other-list").onclick = () => {
      this.#take(null);
      byId("choose-list").focus();
    };
    byId("list-radius").onchange = byId("list-unit").onchange = () => {
      if (byId("list-radius").reportValidity()) this.#reread();
    };
    addEventListener("paste", (event) => this.#paste(event));
    this.#acceptDrops();
  }

  /** Returns the parameters that tell the server how to read the list. */
  options() {
    const columns = Object.entries(this.#chosen).map(([role, name]) => [`${role}_column`, name]);
    const radius = byId("list-radius").value / byId("list-unit").value;
    return { ...Object.fromEntries(columns), radius: radius || "" };
  }

  /** Returns how the server reads the list, and shows it. It is null if there is no list. */
  async read(signal) {
    byId("list-form").hidden = this.file !== null;
    byId("list-reading").hidden = this.file === null;
    if (!this.file) return null;
    if (this.#reading) return this.#reading;
    byId("list-name").textContent = this.file.name;
    byId("list-facts").textContent = "Reading…";
    try {
      const form = withFile(this.file, { ...this.options(), limit: MOST_TARGETS });
      this.#reading = await upload("targets", form, null, signal);
    } catch (error) {
      if (signal.aborted) throw error;
      byId("list-facts").textContent = "";
      if (error.columns) this.#columns = error.columns.map((name) => ({ name }));
      this.#offerColumns({});
      throw Object.assign(error, { message: forPage(error.message) });
    }
    const { format, frame, count, skipped, columns, chosen, notices } = this.#reading;
    this.#reading.notices = notices.map(forPage);
    this.#columns = columns;
    const facts = [
      counted(count, "target"),
      skipped > 0 && `${grouped(skipped)} skipped`,
      format,
      FRAMES[frame],
    ];
    byId("list-facts").textContent = facts.filter(Boolean).join(" · ");
    this.#offerColumns(chosen);
    return this.#reading;
  }

  #take(file) {
    this.file = file;
    this.#chosen = {};
    this.#reading = null;
    this.#columns = [];
    fill(byId("list-columns"));
    ask("targets", {});
  }

  #takeText(text) {
    byId("list-text").value = text;
    this.#take(new File([text], "pasted list"));
  }

  #reread(move = false) {
    this.#reading = null;
    if (move) ask("targets", {});
    else refine({});
  }

  /** @param found the columns that the server chose, by role */
  #offerColumns(found) {
    const focused = document.activeElement.id;
    const columns = this.#columns.map(({ name, unit }) => [
      name,
      unit ? `${name} (${unit})` : name,
    ]);
    const menu = ([role, label]) => {
      const isPosition = role === "ra" || role === "dec";
      const change = () => {
        this.#chosen[role] = select.value;
        // The server takes the two coordinates together.
        if (isPosition)
          Object.assign(this.#chosen, {
            ra: byId("ra-column").value,
            dec: byId("dec-column").value,
          });
        this.#reread(isPosition);
      };
      const select = html("select", { id: `${role}-column`, change });
      const chosen = this.#chosen[role] ?? found[role];
      const unset = !this.#reading && ["", isPosition ? "Choose…" : "(automatic)"];
      const off = !isPosition && [NONE, role === "name" ? "(row numbers)" : "(none)"];
      offer(select, [unset, off, ...columns].filter(Boolean), chosen ?? (unset ? "" : NONE));
      return html("label", {}, label, select);
    };
    fill(byId("list-columns"), columns.length > 0 && Object.entries(ROLES).map(menu));
    if (focused.endsWith("-column")) byId(focused)?.focus();
  }

  /** A file, or several lines, pasted anywhere but into a query is a list. */
  #paste(event) {
    const { target, clipboardData } = event;
    if (target.closest(".editor, dialog")) return;
    const text = clipboardData.getData("text/plain");
    const amends = target === byId("list-text") && target.value.trim() !== "";
    if (text.trim().includes("\n") && !amends) this.#takeText(text);
    else if (!text && clipboardData.files.length) this.#take(clipboardData.files[0]);
    else return;
    event.preventDefault();
  }

  #acceptDrops() {
    const cover = byId("drop-cover");
    const hasFiles = (event) => event.dataTransfer.types.includes("Files");
    addEventListener("dragover", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      cover.hidden = false;
    });
    cover.addEventListener("dragleave", () => (cover.hidden = true));
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      cover.hidden = true;
      this.#take(event.dataTransfer.files[0]);
    });
  }
}

/** The server's advice names the parameters of a request. Here they are the form's menus. */
export function forPage(message) {
  return message
    .replace(/\bra_column and dec_column\b/g, "the RA and Dec menus")
    .replace(/\b(ra|dec|name|radius|time)_column(=none)?/g, (_, role, off) =>
      off ? `“(none)” in the ${ROLES[role]} menu` : `the ${ROLES[role]} menu`,
    );
}
