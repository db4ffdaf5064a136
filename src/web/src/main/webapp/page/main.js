// Loads the universe, and connects the parts of the page.
import { upload } from "./api.js";
import { drawDiagram } from "./diagram.js";
import { byId, fill, grouped, html, notify, report } from "./dom.js";
import { examples, findSpecimen } from "./examples.js";
import { Inspector } from "./inspector.js";
import { address, recalled, remember } from "./link.js";
import { QueryPanel } from "./query.js";
import { SkyMap } from "./skymap.js";
import { parsePosition, rounded, toPosition } from "./sphere.js";
import { Survey } from "./survey.js";
import { Universe } from "./universe.js";

const IMPORTED = "armillary-imported";

async function start() {
  const universe = await Universe.load();
  const total = d3.sum(Object.values(universe.registry.counts));
  const { namespace, version } = universe.registry;
  byId("summary").textContent = `${namespace} ${version} · ${grouped(total)} records`;
  const server = new URL(".", location.href).href.replace(/\/$/, "");
  byId("import-command").textContent = `./armillary import export.yaml --server ${server}`;

  const show = (view) => {
    remember({ view: view === "sky" ? "" : view });
    byId("empty").hidden = view !== "sky" || total > 0;
    byId("sky-view").hidden = view !== "sky" || total === 0;
    byId("universe-view").hidden = view === "sky";
    byId("show-sky").setAttribute("aria-pressed", view === "sky");
    byId("show-universe").setAttribute("aria-pressed", view !== "sky");
  };
  byId("show-sky").onclick = () => show("sky");
  byId("show-universe").onclick = () => show("universe");
  show(recalled("view") || "sky");

  const map = new SkyMap();
  const ask = (query) => {
    show("sky");
    panel.ask(query);
  };
  const inspector = new Inspector(universe, map, ask);
  const panel = new QueryPanel(universe, map, (name, dataId) => inspector.open(name, dataId));
  drawDiagram(universe, ask);
  if (total > 0) await explore(universe, map, inspector, panel);
}

/** Restores a link's view, or else opens on some of the data. */
async function explore(universe, map, inspector, panel) {
  const linked = parsePosition(recalled("center"));
  const survey = new Survey(universe, map);
  if (linked) map.look(linked, Number(recalled("field")) || map.field);
  inspector.restore();
  const asked = panel.restore();
  const specimen = await findSpecimen(survey.layers);
  map.addEventListener("move", () =>
    remember({
      center: map.center.map((x) => x.toFixed(5)).join(" "),
      field: map.field.toPrecision(4),
    }),
  );
  if (!linked && specimen) {
    const { extent, shape } = specimen;
    map.look(toPosition(extent.middle), Math.max(2.4 * (extent.radius + shape.radius), 0.1));
    if (!recalled("at")) inspector.cover(toPosition(shape.middle).map((x) => rounded(x, 4)));
  }
  const offered = await examples(universe, survey.layers, specimen);
  const buttons = offered.map(([title, query]) =>
    html("button", { class: "pill", click: () => panel.ask(query) }, title),
  );
  fill(byId("examples"), html("span", { class: "muted" }, "Try"), buttons);
  if (!asked && !panel.subject.text && offered.length) panel.ask(offered[0][1]);
}

async function importFile(file) {
  notify(`Importing ${file.name}…`);
  const { elements } = await upload("import", file, "application/yaml");
  const inserted = d3.sum(Object.values(elements), (counts) => counts.inserted);
  sessionStorage.setItem(IMPORTED, `Imported ${file.name}: ${grouped(inserted)} new records.`);
  location.reload();
}

byId("import").onclick = () => byId("import-file").click();
byId("import-file").onchange = ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) importFile(file).catch(report);
};
byId("copy-link").onclick = async () => {
  const link = address();
  try {
    await navigator.clipboard.writeText(link);
    notify("The link to this view is copied.");
  } catch {
    // A browser keeps its clipboard from a page that is served over plain HTTP.
    notify(`The link to this view is ${link}`);
  }
};
addEventListener("pointerdown", ({ target }) => target !== byId("notice") && notify(""));
notify(sessionStorage.getItem(IMPORTED) ?? "");
sessionStorage.removeItem(IMPORTED);
start().catch(report);
