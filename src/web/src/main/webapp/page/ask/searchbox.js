// The search box, its suggestions, and the choice between several things that it found.
import { byId, fill, html, latest } from "../dom.js";
import { rounded, toPosition } from "../map/sphere.js";
import { ask, recalled } from "../state.js";
import { lookUp, namingFields } from "./lookup.js";

const MOST_CHOICES = 12;

export class SearchBox {
  /** The question that the box's text stands for. */
  #standsFor = null;

  constructor(survey) {
    this.survey = survey;
    byId("go").onsubmit = (event) => {
      event.preventDefault();
      this.#search(byId("position").value.trim());
    };
  }

  /** Offers searches that find something in this registry. */
  suggest({ record, shape, sample }) {
    const { universe, main } = this.survey;
    const [element] = main;
    const position = toPosition(shape.middle).map((value) => rounded(value, 2));
    const [field] = namingFields(element).filter((name) => !element.alternate_keys?.includes(name));
    const uses = d3.rollups(
      sample,
      (same) => same.length,
      (row) => row[field],
    );
    // The commonest name may be that of a whole programme, and the next is likelier to be a place.
    const names = d3.sort(
      uses.filter(([name]) => name),
      ([, times]) => -times,
    );
    const key = universe.dataId(element.name, record)[element.name];
    const texts = [
      (names[1] ?? names[0])?.[0],
      `${position.join(" ")} 30'`,
      element.required.length <= 2 && typeof key !== "string" && `${element.name} ${key}`,
    ];
    const button = (text) => {
      const click = () => this.#search((byId("position").value = text));
      return html("button", { class: "pill", click }, text);
    };
    fill(byId("suggestions"), "Try", texts.filter(Boolean).map(button));
  }

  /** Writes the question in the box, unless the user's own words for it are there. */
  restore(text) {
    this.#search(null);
    fill(byId("choices"));
    byId("suggestions").hidden = text !== "";
    if (this.#standsFor !== identity(recalled)) byId("position").value = text;
    this.#standsFor = identity(recalled);
  }

  /** With null, only stops the last search. */
  #search = latest(
    async (signal, text) => {
      if (text === null) return;
      const found = text
        ? await lookUp(this.survey, text, signal)
        : [{ tab: "search", question: {} }];
      if (found.length === 1) {
        this.#standsFor = identity((key) => found[0].question[key] ?? "");
        ask(found[0].tab, found[0].question);
        return;
      }
      const buttons = found
        .slice(0, MOST_CHOICES)
        .map(({ title, tab, question }) =>
          html("button", { class: "pill", click: () => ask(tab, question) }, title),
        );
      fill(
        byId("choices"),
        "Which one?",
        buttons,
        found.length > MOST_CHOICES && "There are more.",
      );
    },
    (error) => fill(byId("choices"), html("span", { class: "error" }, error.message)),
  );
}

const identity = (valueOf) => ["at", "radius", "keys"].map(valueOf).join("\n");
