import { stringify } from "csv-stringify/sync";
import { printable } from "./escape.js";

/** With a byte-order mark, without which spreadsheets misread UTF-8. No value becomes a formula. */
export function csv(rows: readonly (readonly string[])[]): string {
  const texts = rows.map((row) =>
    row.map((value) =>
      printable(value)
        .trim()
        .replace(/;(?=\s*[=+\-@])/g, ";'"),
    ),
  );
  return stringify(texts, { bom: true, escape_formulas: true, record_delimiter: "windows" });
}
