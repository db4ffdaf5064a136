// The rows of a cross-match, for the table and its downloads.
import { downloads, FORMATS, serverFile } from "../answer/downloads.js";
import { PAGE_SIZE } from "../answer/results.js";
import { QueryRows } from "../answer/rows.js";
import { API, posting, upload, withFile } from "../api.js";
import { forPage } from "./targetlist.js";

/** Every pair of a target and a record that covers it, as the server matches them from the file. */
export class MatchRows extends QueryRows {
  constructor(universe, file, { record }, query) {
    const { records } = query;
    super(universe, query, (row) => {
      const dataId = universe.dataId(records, row);
      // A target that nothing covers has no keys.
      if (Object.values(dataId).every((key) => key != null)) record.open(records, dataId);
    });
    this.file = file;
  }

  async fetch(cursor, signal) {
    const form = withFile(this.file, { ...this.ordered(), limit: PAGE_SIZE });
    form.set("cursor", cursor);
    const page = await upload("crossmatch", form, null, signal);
    return { ...page, notices: page.notices.map(forPage) };
  }

  why() {
    return ["Nothing covers these targets."];
  }

  /** The server sorts by the registry's columns, and not by the list's. */
  columns(rows) {
    return super.columns(rows).map((column) => ({
      ...column,
      key: this.query.fields.includes(column.name) && column.key,
      label: column.name === "_position" ? "target" : column.name,
    }));
  }

  get downloads() {
    const file = ({ label, format, extension }) => {
      const form = withFile(this.file, { ...this.ordered(), format });
      return serverFile(label, `matches.${extension}`, `${API}crossmatch`, posting(form));
    };
    return downloads("Download every match", FORMATS.map(file));
  }
}
