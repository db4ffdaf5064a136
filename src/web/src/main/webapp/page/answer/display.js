// Shows one answer at a time. A new question clears the panel, the map and the table together, and
// cancels whatever the last one still waited for, so the three cannot disagree.
import { byId, fill, html, latest } from "../dom.js";
import { Results } from "./results.js";

export class Display {
  #notices = new Set();
  #move = false;
  /** The id of the panel's button that asked the question, which gets the focus back. */
  #asker = "";

  /** @param record the card that shows one record */
  constructor(universe, scene, record) {
    Object.assign(this, { scene, record });
    this.results = new Results(universe, this);
  }

  /**
   * Has a tab answer its question. The tab's `answer(display, signal)` calls the methods below; its
   * `markError(error)`, if it has one, shows where an error is.
   *
   * @param move whether the map should go to the answer
   */
  show = latest(async (signal, tab, move) => {
    this.#move = move;
    this.#asker = byId("summary").contains(document.activeElement) ? document.activeElement.id : "";
    this.#notices.clear();
    fill(byId("notices"));
    fill(byId("problem"));
    this.summarize();
    this.results.clear();
    this.scene.reset(tab.isFiltered);
    this.record.restore();
    byId("sky-view").setAttribute("aria-busy", "true");
    try {
      await tab.answer(this, signal);
    } catch (error) {
      if (signal.aborted) return;
      this.fail(error);
      tab.markError?.(error);
    }
    if (!signal.aborted) byId("sky-view").setAttribute("aria-busy", "false");
  });

  fail(error) {
    fill(byId("problem"), error.message);
  }

  /** Fills the side panel. */
  summarize(...nodes) {
    fill(byId("summary"), nodes);
    if (this.#asker && document.activeElement === document.body) {
      byId(this.#asker)?.focus({ preventScroll: true });
    }
  }

  /** Adds the server's notices of how it read the question. */
  note(notices) {
    notices.forEach((notice) => this.#notices.add(notice));
    fill(
      byId("notices"),
      [...this.#notices].map((notice) => html("li", {}, notice)),
    );
  }

  /** Takes the map to where the answer is, unless it is to stay. */
  frame(extent, leastField) {
    if (this.#move) this.scene.map.frame(extent, leastField);
  }
}
