import { MAX_COLUMNS } from '../limits.js';

export interface Cells {
  /** Unquoted and trimmed. Cut off soon after the limit on columns. */
  readonly cells: string[];
  /** The last cell's quote was never closed. */
  readonly open: boolean;
  /** Some cell has text after its closing quote, and was taken as written. */
  readonly stray: boolean;
}

/** The place of the quote that ends a cell in which quotes are doubled, or -1. */
function closing(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

export function splitCells(text: string, separator: string): Cells {
  const cells: string[] = [];
  const afterSpaces = (at: number): number => {
    while (separator !== ' ' && text[at] === ' ') at++;
    return at;
  };
  let stray = false;
  for (let start = 0; start <= text.length && cells.length <= MAX_COLUMNS;) {
    start = afterSpaces(start);
    let plainFrom = start;
    if (text[start] === '"') {
      const quote = closing(text, start + 1);
      if (quote < 0) return { cells: [...cells, text.slice(start)], open: true, stray };
      const end = afterSpaces(quote + 1);
      if (end === text.length || text[end] === separator) {
        cells.push(text.slice(start + 1, quote).replaceAll('""', '"'));
        start = end + 1;
        continue;
      }
      stray = true;
      plainFrom = end;
    }
    const found = text.indexOf(separator, plainFrom);
    const end = found < 0 ? text.length : found;
    cells.push(text.slice(start, end).trim());
    start = end + 1;
  }
  return { cells, open: false, stray };
}

export function withoutEmptyEnd(cells: readonly string[]): readonly string[] {
  return cells.at(-1) === '' ? cells.slice(0, cells.findLastIndex(Boolean) + 1) : cells;
}
