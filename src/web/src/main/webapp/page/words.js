// Writes counts, names and values for a person to read.

export const grouped = (count) => count.toLocaleString("en");

/** Turns an element's name into words, in the plural unless the count is one. */
export function noun(name, count) {
  // Such a name as day_obs or htm7 has no plural of its own.
  const words = /[s\d]$/.test(name) ? `${name} record` : name.replaceAll("_", " ");
  return count === 1 ? words : words + (/(ch|sh|x)$/.test(words) ? "es" : "s");
}

export const counted = (count, name) => `${grouped(count)} ${noun(name, count)}`;

/** Names a record by its keys, as in “DeepCam visit 7”. */
export function recordName(element, dataId) {
  const words = element.required.map((name) =>
    name === element.governor ? dataId[name] : `${name} ${dataId[name]}`,
  );
  return words.join(" ");
}

/** Writes a field's value for reading. */
export function display(value) {
  if (value === null || value === undefined) return "";
  if (typeof value !== "object") return String(value);
  if ("pos" in value) return value.pos.replace(/(\.\d{5})\d+/g, "$1");
  if (value.begin && value.begin === value.end) return "empty";
  const bound = (time) => time?.replace(/\.?0*$/, "") ?? "unbounded";
  return `${bound(value.begin)} – ${bound(value.end)} TAI`;
}
