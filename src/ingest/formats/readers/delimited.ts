import { excerpt } from '../excerpt.js';
import { MAX_COLUMNS } from '../limits.js';
import type { Row } from '../row.js';
import type { DelimitedSyntax } from '../spec.js';
import { TimeReader } from '../time/reader.js';
import { type Cells, splitCells, withoutEmptyEnd } from './cells.js';
import { fieldsWriter } from './layout.js';
import type { Reader } from './reader.js';
import { declaredFields, isDirective } from './w3c.js';

export function delimitedReader({ separator, header, targets, dateAt, zoneAt }: DelimitedSyntax, row: Row): Reader {
  const write = fieldsWriter(targets, row);
  const timeAt = targets.findIndex(({ as }) => as === 'time');
  const times = new TimeReader(row.times);
  const { state } = row;
  // Every CSV writer quotes its quotes. Many TSV writers quote nothing, so there a quote may be only text.
  const quotesMayBeText = separator === '\t';
  // Exchange puts W3C's directives above comma-separated rows.
  const hasDirectives = declaredFields(header[0]) !== undefined;
  /** Of the open record: its cells so far, with the open one, and whether its first line may be a whole row. */
  let open = { cells: 0, isRow: false };

  const unquoted = (line: string): string[] => line.split(separator, MAX_COLUMNS + 1).map((cell) => cell.trim());
  const isFull = (cells: readonly string[]): boolean =>
    cells.length >= header.length && withoutEmptyEnd(cells).length <= header.length;
  const timeIn = (cells: readonly string[]): string | undefined =>
    dateAt !== undefined && cells[dateAt] ? `${cells[dateAt]} ${cells[timeAt] ?? ''}` : cells[timeAt] || undefined;

  /** Whether a line would pass for a row of its own if its quotes were text. */
  function passesForRow(line: string): boolean {
    const cells = unquoted(line);
    if (timeAt < 0) return quotesMayBeText && isFull(cells) && cells[0] !== '';
    const isWideEnough = quotesMayBeText ? cells.length > 1 : isFull(cells);
    return isWideEnough && times.partsOf(timeIn(cells) ?? '') !== undefined;
  }

  function cellsOf(text: string): Cells {
    const split = splitCells(text, separator);
    const fits = !split.open && split.cells.length >= header.length;
    if (fits || !quotesMayBeText || text.includes('\n')) return split;
    const cells = unquoted(text);
    return isFull(cells) ? { cells, open: false, stray: false } : split;
  }

  /** Two stray quotes make valid CSV, in which nothing but its look tells a swallowed row from the text of a cell. */
  function noteSwallowedRow(text: string): void {
    const [first, ...others] = text.split('\n');
    const swallowed = passesForRow(first) ? others.find(passesForRow) : undefined;
    if (swallowed === undefined || row.notices.has('"')) return;
    const notice = `a quoted cell holds a line that looks like a row (${excerpt(swallowed)}); check for a stray quote above it`;
    row.notices.set('"', notice);
  }

  function read(text: string): boolean {
    const split = cellsOf(text);
    const cells = withoutEmptyEnd(split.cells);
    const isHeader = cells.length === header.length && cells.every((cell, index) => cell === header[index]);
    if (hasDirectives && isDirective(text)) {
      if (declaredFields(text)) [state.fields, state.pastHeader] = [cells, isHeader];
      return false;
    }
    if (isHeader || !(state.pastHeader || state.fields) || cells.length === 0)
      return ((state.pastHeader ||= isHeader), false);

    const last = header[Math.min(cells.length, header.length) - 1];
    if (!state.pastHeader)
      row.problem = "the #Fields line above it differs from the file's first; split the file there";
    else if (split.open) row.problem = `the field '${last}' has no closing quote`;
    // A separator that should have been quoted has shifted the cells, and nothing tells which.
    else if (cells.length > header.length) row.problem = `it has more fields than the header, which ends at '${last}'`;
    else if (split.cells.length === 1 && header.length > 2)
      row.problem = `the line ends before the field '${header[1]}'`;
    else {
      const texts = cells.map((cell) => cell || undefined);
      if (dateAt !== undefined) texts[timeAt] = timeIn(cells);
      if (zoneAt !== undefined) row.zone = texts[zoneAt];
      write(texts);
      if (text.includes('\n')) noteSwallowedRow(text);
    }
    return true;
  }

  return {
    read,
    spanning: {
      needsLast: true,
      opens(firstLine) {
        if (!state.pastHeader || !firstLine.includes('"')) return false;
        const split = splitCells(firstLine, separator);
        if (split.open) open = { cells: split.cells.length, isRow: quotesMayBeText && passesForRow(firstLine) };
        return split.open;
      },
      next(line) {
        const { cells, open: goesOn, stray } = splitCells(`"${line}`, separator);
        open.cells += cells.length - 1;
        // A stray quote must not swallow the lines after it.
        if (stray || open.cells - (cells.length - withoutEmptyEnd(cells).length) > header.length) return 'other';
        if (open.isRow && passesForRow(line)) return 'other';
        return goesOn ? 'part' : 'last';
      },
    },
  };
}
