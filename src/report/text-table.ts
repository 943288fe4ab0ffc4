/** Aligned plain-text columns: the first `labelColumns` to the left, the rest to the right. */
export function textTable(rows: string[][], labelColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const align = (cell: string, column: number): string =>
    column < labelColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(align).join('  ')}`.trimEnd()).join('\n');
}
