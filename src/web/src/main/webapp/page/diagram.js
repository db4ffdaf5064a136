// The universe as a graph, with each element to the right of those that it depends on.
import { byId, fill, html, svg } from "./dom.js";
import { ask, recalled, remember } from "./state.js";
import { counted, grouped } from "./words.js";

const BOX = { width: 196, height: 46 };
const GAP = { x: 64, y: 26 };
const MARGIN = 24;

export function drawDiagram(universe) {
  const places = layOut(universe);
  const edges = universe.elements.flatMap((element) =>
    parents(universe, element).map((parent) => ({
      ends: [parent, element.name],
      node: svg("path", {
        class: element.implied.includes(parent) ? "implies" : "requires",
        d: connector(places.get(parent), places.get(element.name)),
      }),
    })),
  );
  const choose = (element) => {
    boxes.forEach((box, name) => box.setAttribute("aria-pressed", name === element.name));
    edges.forEach(({ ends, node }) => node.classList.toggle("lit", ends.includes(element.name)));
    describe(universe, element);
  };
  const boxes = new Map(
    universe.elements.map((element) => [
      element.name,
      elementBox(universe, element, places.get(element.name), () => {
        remember({ element: element.name });
        choose(element);
      }),
    ]),
  );
  const width = d3.max(places.values(), ({ x }) => x) + BOX.width + MARGIN;
  const height = d3.max(places.values(), ({ y }) => y) + BOX.height + MARGIN;
  const { namespace, version } = universe.registry;
  fill(
    byId("diagram"),
    html("h2", {}, `Universe ${namespace}, version ${version}`),
    html(
      "p",
      { class: "muted" },
      "An element requires those joined to it on the left by a solid line, and implies those joined by a dashed one.",
    ),
    svg(
      "svg",
      { width, height, viewBox: `0 0 ${width} ${height}` },
      edges.map(({ node }) => node),
      [...boxes.values()],
    ),
  );
  choose(
    universe.byName.get(recalled("element")) ??
      d3.greatest(universe.elements, (e) => universe.count(e) && e.fields.length),
  );
}

/** Runs level across any columns between two boxes, and bends only in the last gap. */
function connector(from, to) {
  const [start, end] = [from.y + BOX.height / 2, to.y + BOX.height / 2];
  const bend = to.x - GAP.x / 2;
  return `M${from.x + BOX.width},${start}H${to.x - GAP.x}C${bend},${start} ${bend},${end} ${to.x},${end}`;
}

/** Returns the dependencies that do not follow from another of them. */
function parents(universe, element) {
  const all = [...element.required, ...element.implied].filter(
    (name) => name !== element.name && universe.byName.has(name),
  );
  const follows = (name) =>
    all.some((other) => other !== name && universe.byName.get(other).required.includes(name));
  return all.filter((name) => !follows(name));
}

/** Gives each set of related elements a block of rows, so that lines stay within their block. */
function layOut(universe) {
  const columns = new Map();
  let blocks = [];
  for (const element of universe.elements) {
    const before = parents(universe, element);
    columns.set(element.name, 1 + (d3.max(before, (name) => columns.get(name)) ?? -1));
    const related = blocks.filter((block) => block.some(({ name }) => before.includes(name)));
    blocks = [...blocks.filter((block) => !related.includes(block)), [...related.flat(), element]];
  }
  const places = new Map();
  let top = MARGIN;
  for (const block of d3.sort(blocks, (members) => -members.length)) {
    const stacks = d3.sort(
      d3.groups(block, ({ name }) => columns.get(name)),
      ([column]) => column,
    );
    const tallest = d3.max(stacks, ([, stack]) => stack.length);
    for (const [column, stack] of stacks) {
      const pull = (element) =>
        d3.mean(parents(universe, element), (name) => places.get(name).y) ?? 0;
      d3.sort(stack, pull).forEach(({ name }, index) => {
        const row = ((index + 0.5) * tallest) / stack.length - 0.5;
        places.set(name, {
          x: MARGIN + column * (BOX.width + GAP.x),
          y: top + row * (BOX.height + GAP.y),
        });
      });
    }
    top += tallest * (BOX.height + GAP.y) + GAP.y / 2;
  }
  return places;
}

function kind(element) {
  if (element.governor === element.name) return "governor";
  return element.view_of ? "view" : element.primary_key ? "dimension" : "combination";
}

function elementBox(universe, element, { x, y }, click) {
  const keydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    click();
  };
  const { name } = element;
  const traits = [kind(element), element.spatial && "sky", element.temporal && "time"].filter(
    Boolean,
  );
  return svg(
    "g",
    {
      class: kind(element),
      transform: `translate(${x} ${y})`,
      role: "button",
      tabindex: 0,
      "data-element": name,
      click,
      keydown,
    },
    svg("title", {}, element.doc),
    svg("rect", { ...BOX, rx: 8 }),
    svg("text", { x: 12, y: 19, class: "name" }, name.length > 24 ? `${name.slice(0, 23)}…` : name),
    svg("text", { x: 12, y: 36 }, traits.join(" · ")),
    svg("text", { x: BOX.width - 12, y: 36, class: "count" }, grouped(universe.count(element))),
  );
}

function describe(universe, element) {
  const field = ({ name, type, length, doc }) =>
    html(
      "li",
      {},
      html("code", {}, name),
      html("small", {}, length ? `${type}(${length})` : type),
      doc && html("p", { class: "muted" }, doc),
    );
  const count = universe.count(element);
  fill(
    byId("element"),
    html("h2", {}, element.name),
    html("p", {}, element.doc),
    count
      ? html(
          "button",
          { class: "primary", click: () => ask("query", { records: element.name }) },
          `List ${counted(count, "record")}`,
        )
      : html("p", { class: "muted" }, "It has no records."),
    html("h3", {}, "Fields"),
    html("ul", {}, element.fields.map(field)),
  );
}
