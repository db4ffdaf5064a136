// Loads the universe, and connects the parts of the page.
import { Display } from "./answer/display.js";
import { RecordCard } from "./answer/record.js";
import { upload } from "./api.js";
import { AdqlTab } from "./ask/adql.js";

import { positionText } from "./ask/lookup.js";
import { QueryTab } from "./ask/query.js";
import { SearchTab } from "./ask/search.js";
import { TargetsTab } from "./ask/targets.js";
import { drawDiagram } from "./diagram.js";
import { byId, notify, report } from "./dom.js";
import { FilterBar } from "./filters.js";
import { Scene } from "./map/scene.js";
import { parsePosition, rounded } from "./map/sphere.js";
import { address, ask, changes, openTab, recalled, remember, restore } from "./state.js";
import { Survey } from "./survey.js";
import { Universe } from "./universe.js";
import { counted } from "./words.js";

const IMPORTED = "armillary-imported";

async function start() {
  const universe = await Universe.load();
  const total = d3.sum(Object.values(universe.registry.counts));
  const { namespace, version } = universe.registry;
  byId("registry").textContent = `${namespace} ${version} · ${counted(total, "record")}`;
  const server = new URL(".", location.href).href.replace(/\/$/, "");
  byId("import-command").textContent = `./armillary import export.yaml --server ${server}`;

  const showView = () => {
    const isSky = recalled("view") !== "universe";
    byId("empty").hidden = !isSky || total > 0;
    byId("sky-view").hidden = !isSky || total === 0;
    byId("universe-view").hidden = isSky;
    byId("show-sky").setAttribute("aria-pressed", isSky);
    byId("show-universe").setAttribute("aria-pressed", !isSky);
  };
  for (const [id, view] of [
    ["show-sky", ""],
    ["show-universe", "universe"],
  ]) {
    byId(id).onclick = () => {
      remember({ view });
      showView();
    };
  }
  changes.addEventListener("question", showView);
  drawDiagram(universe);
  const survey = await Survey.load(universe);
  showView();
  if (total > 0) explore(survey);
}

function explore(survey) {
  const scene = new Scene(survey);
  const display = new Display(survey.universe, scene, new RecordCard(survey.universe, scene));
  const filters = new FilterBar(survey);
  const tabs = {
    search: new SearchTab(survey),
    targets: new TargetsTab(survey),
    query: new QueryTab(survey),
    adql: new AdqlTab(survey),
  };
  connectMap(scene);
  connectTabs();
  changes.addEventListener("question", ({ detail }) => {
    const tab = tabs[openTab()];
    filters.update(tab.isFiltered);
    display.show(tab, detail.move);
  });
  restore();
}

/** Keeps the map's view in the state, and makes a click on it a question. */
function connectMap(scene) {
  const { map } = scene;
  changes.addEventListener("restore", () => {
    const center = parsePosition(recalled("center"));
    if (center) map.look(center, Number(recalled("field")) || Infinity);
  });
  map.addEventListener("move", () =>
    remember({
      center: map.center.map((x) => x.toFixed(5)).join(" "),
      field: map.isWhole ? "" : map.field.toPrecision(4),
    }),
  );
  map.addEventListener("pick", ({ detail: pixel }) => {
    const point = scene.pointAt(pixel);
    const position = map.camera().positionAt(pixel);
    if (point?.choose) point.choose();
    else if (position) {
      const at = positionText(position.map((x) => rounded(x)));
      ask("search", { at, list: recalled("list") }, { move: false });
    }
  });
}

function connectTabs() {
  const buttons = [...document.querySelectorAll("[role=tab]")];
  for (const [index, button] of buttons.entries()) {
    button.onclick = () => ask(button.dataset.tab);
    button.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = buttons.at((index + step) % buttons.length);
      next.focus();
      next.click();
    };
  }
  changes.addEventListener("question", () => {
    for (const button of buttons) {
      const isOpen = button.dataset.tab === openTab();
      button.setAttribute("aria-selected", isOpen);
      button.tabIndex = isOpen ? 0 : -1;
      byId(button.getAttribute("aria-controls")).hidden = !isOpen;
    }
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.closest("input, textarea, select")) return;
    event.preventDefault();
    if (openTab() !== "search" || recalled("view")) ask("search", null, { move: false });
    byId("position").select();
    byId("position").focus();
  });
}

async function importFile(file) {
  notify(`Importing ${file.name}…`);
  const { elements } = await upload("import", file, "application/yaml");
  const inserted = d3.sum(Object.values(elements), (counts) => counts.inserted);
  sessionStorage.setItem(IMPORTED, `Imported ${file.name}: ${counted(inserted, "new record")}.`);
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
