// The registry as a survey: its families of regions, and the filters that choose among them.
import { rows } from "./api.js";
import { footprint } from "./map/footprint.js";
import { enclose, separation } from "./map/sphere.js";
import { recalled, recalledList, refine } from "./state.js";
import { allOf, oneOf } from "./universe.js";

/** How many layers of an outlined family are shown until the user chooses. */
const SHOWN_AT_FIRST = 6;

export class Survey {
  static async load(universe) {
    return new Survey(universe, await findSpecimen(universe, universe.families("spatial")[0]?.[0]));
  }

  /** @param specimen a typical record of the main family, or null */
  constructor(universe, specimen) {
    this.universe = universe;
    this.specimen = specimen;
    /** About how large a footprint is, in degrees. */
    this.typicalRadius = specimen?.shape.radius || 1;
    this.families = universe.families("spatial");
    /** The family that the map shades by depth, coarsest member first. The rest are outlined. */
    this.main = this.families[0] ?? [];
    const group = this.main[0]?.minimal_group ?? [];
    this.tint = universe.tint(group);
    this.clock = universe.clock(group);
    /** One for each instrument, sky map and the like. */
    this.layers = this.families.flatMap((members) => {
      const { governor, name } = members[0];
      return (governor ? universe.values.get(governor) : [name]).map((key, index) => ({
        id: `${name}/${key}`,
        key,
        index,
        members,
      }));
    });
  }

  /** Returns the spatial element of a name, or else the main family's coarsest. */
  element(name) {
    return this.families.flat().find((element) => element.name === name) ?? this.main[0];
  }

  /** A link may list layers as `shown` and `hidden`, or as `switched` from how they are at first. */
  isShown({ id, index, members }) {
    if (recalledList("shown").includes(id)) return true;
    if (recalledList("hidden").includes(id)) return false;
    if (recalledList("switched").includes(id)) return index >= SHOWN_AT_FIRST;
    return members === this.main || index < SHOWN_AT_FIRST;
  }

  setShown({ id }, shown) {
    const others = (key) => recalledList(key).filter((other) => other !== id);
    const [add, drop] = shown ? ["shown", "hidden"] : ["hidden", "shown"];
    refine({ [add]: [...others(add), id], [drop]: others(drop) });
  }

  /** Returns the bands that the filter lets through, in order of wavelength. */
  bands() {
    const muted = recalledList("muted");
    const all = this.tint ? this.universe.spectrum(this.tint) : [];
    return all.filter((band) => !muted.includes(String(band)));
  }

  /** Tells whether a filter leaves out some of the main family. */
  isFiltered() {
    const hides = (layer) => layer.members === this.main && !this.isShown(layer);
    return Boolean(
      recalled("muted") || recalled("from") || recalled("to") || this.layers.some(hides),
    );
  }

  clearFilters() {
    const main = this.layers.filter((layer) => layer.members === this.main).map(({ id }) => id);
    const hidden = recalledList("hidden").filter((id) => !main.includes(id));
    refine({ muted: "", from: "", to: "", hidden, switched: "" });
  }

  /**
   * Returns the conditions that keep an element to the layers that are shown.
   *
   * @param keys a data ID, whose governors are taken whether or not they are shown
   */
  scope(element, keys = {}) {
    const { governor } = element;
    const shown = this.layers
      .filter((layer) => layer.members.includes(element) && this.isShown(layer))
      .map((layer) => layer.key);
    return this.universe.scope(element, {
      [governor]: governor in keys ? [keys[governor]] : shown,
    });
  }

  /** Returns the conditions of every filter that applies to an element. Dates are whole days of UTC. */
  filters(element, keys) {
    const conditions = this.scope(element, keys);
    if (!this.main.includes(element)) return conditions;
    if (this.tint && recalled("muted")) conditions.push(oneOf(this.tint, this.bands()));
    const [from, to] = [midnight(recalled("from"), 0), midnight(recalled("to"), 1)];
    if (this.clock && (from || to)) {
      conditions.push(`${this.clock.name}.timespan OVERLAPS (${from ?? "NULL"}, ${to ?? "NULL"})`);
    }
    return conditions;
  }
}

/** Writes the start of a day, or of one some days later, as a time literal; null for no date. */
function midnight(date, daysLater) {
  const day = d3.utcParse("%Y-%m-%d")(date);
  return day && `T'${d3.utcFormat("%Y-%m-%d")(d3.utcDay.offset(day, daysLater))}'`;
}

/**
 * Samples an element. Returns the record and footprint that are nearest the sample's
 * middle, with the key of its governor as `chosen`; or null if nothing has a region.
 */
async function findSpecimen(universe, element) {
  if (!element) return null;
  const where = allOf(universe.scope(element), `${element.name}.region != NULL`);
  const found = await rows({ records: element.name, where, limit: 300 });
  if (!found.length) return null;
  const sample = found.map((record) => ({ record, shape: footprint(record.region.pos) }));
  const { middle } = enclose(sample.map(({ shape }) => shape.middle));
  const { record, shape } = d3.least(sample, (one) => separation(one.shape.middle, middle));
  const { governor } = element;
  return {
    record,
    shape,
    sample: found,
    chosen: governor ? { [governor]: [record[governor]] } : {},
  };
}
