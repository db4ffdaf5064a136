// The Target list tab: what covers each target of the user's list, counted by band.
import { rows } from "../api.js";
import { breakdown } from "../answer/breakdown.js";
import { csv, downloads, madeFile } from "../answer/downloads.js";
import { bandBars } from "../answer/plots.js";
import { HeldRows } from "../answer/rows.js";
import { byId, html, offer, toggle } from "../dom.js";
import { circle, extent, rounded, sexagesimal, spot } from "../map/sphere.js";
import { ask, refine } from "../state.js";
import { allOf } from "../universe.js";
import { counted, grouped, noun } from "../words.js";
import { positionText } from "./lookup.js";
import { MatchRows } from "./matches.js";
import { listing } from "./search.js";
import { TargetList } from "./targetlist.js";

/** About how many rows a request should give while targets are counted, a batch at a time. */
const ROWS_AT_ONCE = 100_000;
const [FIRST_BATCH, LARGEST_BATCH] = [200, 5000];

/** The least field of view, in degrees, with which the map goes to a list or to one target. */
const LEAST_FIELD = 6;

export class TargetsTab {
  isFiltered = true;
  #list = new TargetList();
  #showsMatches = false;
  /** The last counts, with the `reading` and `where` that they are for. */
  #counted = null;

  constructor(survey) {
    this.survey = survey;
    const elements = survey.families.flat().map(({ name }) => [name, noun(name)]);
    offer(byId("list-element"), elements, survey.main[0]?.name);
    for (const id of ["list-element", "list-keep", "list-unmatched"]) {
      byId(id).onchange = () => refine({ order_by: "" });
    }
  }

  async answer(display, signal) {
    const { survey } = this;
    const { universe } = survey;
    const reading = await this.#list.read(signal);
    const element = survey.element(byId("list-element").value);
    if (!reading || !element) {
      display.results.clear(
        element
          ? "Each target will be listed here, with its count in each band."
          : "Nothing in this registry has a region.",
      );
      return;
    }
    display.note(reading.notices);
    const places = reading.targets.map(({ ra, dec, radius }) => spot([ra, dec], radius));
    display.frame(extent(places), LEAST_FIELD);
    display.scene.present({ points: places });

    const query = { records: element.name, where: allOf(survey.filters(element)) };
    const tint = universe.tint(element.minimal_group);
    const counts = await this.#count(reading, query, tint ?? element.required[0], display, signal);
    const bands = tint ? survey.bands() : [];
    const targets = reading.targets.map((target, i) => {
      const row = {
        target,
        name: target.name,
        ra: rounded(target.ra, 7),
        dec: rounded(target.dec, 7),
      };
      row.total = d3.sum(counts[i].values());
      bands.forEach((band, index) => (row[index] = counts[i].get(band) ?? 0));
      return row;
    });
    const open = (row) => this.#open(display, query, element, row);
    display.scene.present({
      points: targets.map((row, i) => ({
        ...places[i],
        title: row.name,
        uncovered: !row.total,
        choose: () => open(row),
      })),
    });

    const byBand = new Map(
      bands.map((band, index) => [band, d3.sum(targets, (row) => row[index])]),
    );
    const total = d3.sum(targets, (row) => row.total);
    const covered = d3.sum(targets, (row) => row.total > 0);
    const views = [this.#view(false, targets.length, "target"), this.#view(true, total, "match")];
    display.summarize(
      html("h2", {}, `${grouped(covered)} of ${counted(targets.length, "target")} covered`),
      html("div", { class: "counts", role: "group", "aria-label": "What the table lists" }, views),
      tint && total > 0 && bandBars(universe, tint, byBand),
    );

    const unmatched = byId("list-unmatched").checked;
    const matches = new MatchRows(universe, this.#list.file, display, {
      ...query,
      fields: listing(universe, element).fields,
      ...this.#list.options(),
      keep: byId("list-keep").checked
        ? reading.columns.map(({ name }) => name).filter((name) => name !== reading.chosen.name)
        : "",
      unmatched: unmatched || "",
    });
    matches.count = () => total + (unmatched ? targets.length - covered : 0);
    const columns = [
      { name: "name" },
      { name: "ra", doc: "ICRS, in degrees" },
      { name: "dec", doc: "ICRS, in degrees" },
      { name: "total", label: noun(element.name) },
      ...bands.map((band, i) => ({
        name: String(i),
        label: String(band),
        colour: universe.colour(tint, band),
      })),
    ];
    const saved = () =>
      csv([
        columns.map(({ name, label = name }) => label),
        ...perTarget.rows.map((row) => columns.map(({ name }) => row[name])),
      ]);
    const perTarget = new HeldRows(targets, {
      columns,
      choose: open,
      footprints: ({ target }) => [
        circle([target.ra, target.dec], Math.max(target.radius, display.scene.map.field / 50)),
      ],
      downloads: [
        downloads("Download these counts", madeFile("CSV", "counts.csv", saved)),
        matches.downloads,
      ],
      empty: "The list has no targets.",
    });
    await display.results.show(this.#showsMatches ? matches : perTarget, signal);
  }

  #view(showsMatches, count, name) {
    const click = () => {
      this.#showsMatches = showsMatches;
      refine({ order_by: "" });
    };
    const attributes = { id: `show-${noun(name)}`, click };
    return toggle(
      showsMatches === this.#showsMatches,
      attributes,
      html("b", {}, grouped(count)),
      ` ${noun(name, count)}`,
    );
  }

  /**
   * Counts each target's rows by the values of a field. Targets are sent under their numbers, since
   * two may have one name.
   */
  async #count(reading, query, field, display, signal) {
    const last = this.#counted;
    if (last?.reading === reading && last.query === JSON.stringify(query)) return last.counts;
    const { targets } = reading;
    const counts = targets.map(() => new Map());
    for (let done = 0, size = FIRST_BATCH; done < targets.length;) {
      display.summarize(
        html("p", {}, `Matching ${counted(targets.length, "target")}…`),
        html("progress", { max: targets.length, value: done }),
      );
      const positions = targets
        .slice(done, done + size)
        .map((target, i) => position(target, done + i));
      const found = await rows({ ...query, fields: [field], positions }, signal);
      for (const row of found) {
        const own = counts[row._position];
        own.set(row[field], (own.get(row[field]) ?? 0) + 1);
      }
      done += size;
      size = Math.min(
        LARGEST_BATCH,
        4 * size,
        Math.ceil((size * ROWS_AT_ONCE) / (found.length + 1)),
      );
    }
    this.#counted = { reading, query: JSON.stringify(query), counts };
    return counts;
  }

  /** Shows one target, and when it was observed. */
  #open({ scene, record }, query, element, { target, total }) {
    const place = [target.ra, target.dec];
    scene.map.frame(spot(place, target.radius), Math.min(scene.map.field, LEAST_FIELD));
    const question = { at: positionText(place), radius: target.radius, name: target.name };
    const ring = circle(place, Math.max(target.radius, scene.map.field / 50));
    record.show(target.name, [ring], async (signal) => {
      const { universe } = this.survey;
      const own = { ...query, positions: [position(target, 0)] };
      return [
        html("p", { class: "muted" }, sexagesimal(place)),
        html(
          "p",
          {},
          total ? counted(total, element.name) : `No ${noun(element.name, 1)} covers it.`,
        ),
        await breakdown(
          { universe, query: own, group: element.minimal_group, total, card: record },
          signal,
        ),
        html(
          "button",
          { click: () => ask("search", question, { move: false }) },
          "Search this position",
        ),
      ];
    });
  }
}

const position = ({ ra, dec, radius, time }, number) => ({
  name: String(number),
  ra,
  dec,
  radius,
  time: time ?? undefined,
});
