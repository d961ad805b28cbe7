import type { Row } from '../row.js';
import type { DelimitedSyntax } from '../spec.js';
import { splitCells, withoutEmptyEnd } from './cells.js';
import { fieldsWriter } from './layout.js';
import type { Reader } from './reader.js';

export function delimitedReader({ separator, header, targets, dateAt }: DelimitedSyntax, row: Row): Reader {
  const write = fieldsWriter(targets, row);
  const timeAt = targets.findIndex(({ as }) => as === 'time');
  const { state } = row;
  /** The cells of the open record so far, with the open one. */
  let openCells = 0;

  function read(text: string): boolean {
    const split = splitCells(text, separator);
    const cells = withoutEmptyEnd(split.cells);
    const isHeader = cells.length === header.length && cells.every((cell, index) => cell === header[index]);
    if (isHeader || !state.pastHeader || cells.length === 0) return ((state.pastHeader ||= isHeader), false);

    const last = header[Math.min(cells.length, header.length) - 1];
    if (split.open) row.problem = `the field '${last}' has no closing quote`;
    // A separator that should have been quoted has shifted the cells, and nothing tells which.
    else if (cells.length > header.length) row.problem = `it has more fields than the header, which ends at '${last}'`;
    else if (split.cells.length === 1 && header.length > 2)
      row.problem = `the line ends before the field '${header[1]}'`;
    else {
      const texts = cells.map((cell) => cell || undefined);
      if (dateAt !== undefined && texts[dateAt]) texts[timeAt] = `${texts[dateAt]} ${texts[timeAt] ?? ''}`;
      write(texts);
    }
    return true;
  }

  return {
    read,
    spanning: {
      needsLast: true,
      opens(first) {
        if (!state.pastHeader || !first.includes('"')) return false;
        const { cells, open } = splitCells(first, separator);
        openCells = cells.length;
        return open;
      },
      next(line) {
        const { cells, open, stray } = splitCells(`"${line}`, separator);
        openCells += cells.length - 1;
        // A stray quote must not swallow the lines after it.
        if (stray || openCells - (cells.length - withoutEmptyEnd(cells).length) > header.length) return 'other';
        return open ? 'part' : 'last';
      },
    },
  };
}
