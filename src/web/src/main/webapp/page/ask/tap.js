// Talks to the registry's TAP service, and reads its XML.
import { notices, posting, send, whole } from "../api.js";

const TAP = "tap/";
/** DALI writes these shapes as bare numbers. Each has its word in STC-S. */
const SHAPES = new Map([
  ["point", "POSITION"],
  ["circle", "CIRCLE"],
  ["polygon", "POLYGON"],
]);
const INTEGERS = ["short", "int", "long", "unsignedByte"];

/** Returns the address and options of a request for a query's answer. */
export function request(query, format, maxRows, signal) {
  const form = new URLSearchParams({ LANG: "ADQL", QUERY: query, RESPONSEFORMAT: format });
  if (maxRows) form.set("MAXREC", maxRows);
  return [`${TAP}sync`, posting(form, "application/x-www-form-urlencoded", signal)];
}

/**
 * Runs a query. Returns its `columns`, its `rows` as arrays, its `notices`, and whether the rows are
 * only the first as `overflow`. An error may have a `line` and a `column`.
 */
export async function run(query, maxRows, signal) {
  const response = await send(...request(query, "votable", maxRows, signal)).catch((error) => {
    throw failure(xml(error.body ?? "")) ?? error;
  });
  const answer = xml(await whole(response));
  const error = failure(answer);
  if (error) throw error;
  if (answer.querySelector("parsererror")) throw new Error("The answer broke off before its end.");
  const fields = [...answer.querySelectorAll("FIELD")];
  const readers = fields.map(reader);
  const describe = (field) => ({
    label: field.getAttribute("name"),
    doc: [field.querySelector("DESCRIPTION")?.textContent, field.getAttribute("unit")]
      .filter(Boolean)
      .join(" · "),
  });
  const cells = (row) =>
    [...row.children].map(({ textContent }, i) => (textContent ? readers[i](textContent) : null));
  return {
    columns: fields.map(describe),
    rows: [...answer.querySelectorAll("TR")].map(cells),
    overflow: status(answer, "OVERFLOW") !== null,
    notices: notices(response),
  };
}

/** Returns the service's examples, each as its name and its query. */
export async function examples() {
  const answer = await fetchXml("examples");
  const text = (example, property) =>
    example.querySelector(`[property="${property}"]`).textContent.trim();
  return [...answer.querySelectorAll('[typeof="example"]')].map((example) => [
    text(example, "name"),
    text(example, "query"),
  ]);
}

/** Returns the names of each table's columns, by the table's name. */
export async function tables() {
  const name = (node) => node.querySelector(":scope > name").textContent;
  const all = [...(await fetchXml("tables")).querySelectorAll("table")];
  return new Map(
    all.map((table) => [name(table), [...table.querySelectorAll("column")].map(name)]),
  );
}

const xml = (text) => new DOMParser().parseFromString(text || "<empty/>", "application/xml");

const fetchXml = async (path) => xml(await whole(await send(TAP + path, {})));

const status = (answer, value) =>
  answer.querySelector(`INFO[name="QUERY_STATUS"][value="${value}"]`);

function failure(answer) {
  const message = status(answer, "ERROR")?.textContent.trim();
  if (!message) return null;
  const [, line, column] = /line (\d+), column (\d+)/.exec(message) ?? [];
  return Object.assign(new Error(message), { line: Number(line), column: Number(column) });
}

/** Returns the function that reads a column's cells. An integer that a double cannot hold is a BigInt. */
function reader(field) {
  const shape = SHAPES.get(field.getAttribute("xtype"));
  if (shape) return (text) => `${shape} ${text}`;
  const type = field.hasAttribute("arraysize") ? "text" : field.getAttribute("datatype");
  if (INTEGERS.includes(type)) {
    return (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));
  }
  if (type === "float" || type === "double")
    return (text) => Number(text.replace(/Inf$/, "Infinity"));
  if (type === "boolean") return (text) => (text === "?" ? null : /^[t1]/i.test(text));
  return String;
}
