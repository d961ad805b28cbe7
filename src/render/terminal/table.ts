import { isNumeric } from '../../plan/schema.js';
import { COLUMN_GAP, fitColumns, NULL_TEXT, type FittedColumn } from '../fit-columns.js';
import type { TableOutput } from '../output.js';
import { footerOf, readPage } from '../table-page.js';
import { padEnd, padStart, shorten, wrap } from '../text-width.js';
import { bold, dim, ellipsisOn, ruleOn, type Screen } from './screen.js';

export async function drawTable(output: TableOutput, screen: Screen): Promise<string[]> {
  const page = await readPage(output);
  const fitted =
    output.truncate === false ? fitColumns(page, Infinity) : fitColumns(page, screen.width, output.truncate);

  const line = (text: (entry: FittedColumn) => string | null, style: typeof bold = (cell) => cell): string =>
    fitted
      .map((entry) => {
        const full = text(entry);
        const cell = shorten(full ?? NULL_TEXT, entry.width, ellipsisOn(screen));
        return (isNumeric(entry.column.type) ? padStart : padEnd)(
          (full === null ? dim : style)(cell, screen),
          entry.width,
        );
      })
      .join(' '.repeat(COLUMN_GAP))
      .trimEnd();

  const names = line(({ column }) => column.name, bold);
  const rule = line(({ width }) => ruleOn(screen, width), dim);
  const rows = Array.from({ length: page.length }, (_, row) => line(({ column }) => column.cells[row]));
  const shown = fitted.map(({ column }) => column);
  const footer = wrap(footerOf(page, shown), screen.width).map((text) =>
    dim(shorten(text, screen.width, ellipsisOn(screen)), screen),
  );
  return fitted.length > 0 ? [names, rule, ...rows, ...footer] : footer;
}
