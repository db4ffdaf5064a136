// Links that save an answer as a file.
import { hasToken, send, whole } from "../api.js";
import { html, notify, report } from "../dom.js";

export const FORMATS = [
  { label: "CSV", format: "csv", extension: "csv" },
  { label: "VOTable", format: "votable", extension: "vot" },
  { label: "FITS", format: "fits", extension: "fits" },
  { label: "ECSV", format: "ecsv", extension: "ecsv" },
  { label: "Parquet", format: "flat_parquet", extension: "parquet" },
  { label: "JSON", format: "json", extension: "json" },
  { label: "JSON Lines", format: "ndjson", extension: "ndjson" },
];

/** Puts links in a row, after some words. */
export const downloads = (title, ...links) => html("p", {}, title, links);

/**
 * Makes a link to a file of the server's. A plain link can carry neither a token nor a body, so
 * with either the page fetches the file.
 *
 * @param request the options of a POST, if it is one
 */
export function serverFile(label, name, address, request) {
  const fetchFile = async () => whole(await send(address, request ?? {}), "blob");
  if (request) return madeFile(label, name, fetchFile);
  const click = (event) => {
    if (!hasToken()) return;
    event.preventDefault();
    save(name, fetchFile);
  };
  return html("a", { href: address, download: name, click }, label);
}

/** Makes a button that saves the blob that `make` returns. */
export function madeFile(label, name, make) {
  return html("button", { class: "link", click: () => save(name, make) }, label);
}

/** Writes rows of cells as the server does: text that a spreadsheet would run gets an apostrophe. */
export function csv(lines) {
  const cell = (value) =>
    typeof value === "string" && /^([=+\-@'\t\r]|$)/.test(value) ? `'${value}` : value;
  return new Blob([d3.csvFormatRows(lines.map((line) => line.map(cell))), "\n"], {
    type: "text/csv",
  });
}

async function save(name, make) {
  notify(`Preparing ${name}…`);
  try {
    const href = URL.createObjectURL(await make());
    html("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    notify("");
  } catch (error) {
    report(error);
  }
}
