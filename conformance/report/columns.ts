/** Rows as aligned text: the first column to the left, the others to the right unless they are words too. */
export function columns(rows: readonly (readonly string[])[], areWords = false): string[] {
  const widths = rows[0]?.map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0))) ?? [];
  return rows.map((row) =>
    row
      .map((text, at) => (at && !areWords ? text.padStart(widths[at] ?? 0) : text.padEnd(widths[at] ?? 0)))
      .join("  ")
      .trimEnd(),
  );
}
