// Lines are read in batches, one field at a time. The steps for different lines do not wait for each other, so the
// processor overlaps them, and above all their trips to memory.
import { BATCH_LINES, findLines, Line } from './batch';
import { findField, skipDashes } from './boundaries';
import { BACKSLASH, Bytes } from './bytes';
import { Column } from './column';
import { prepare, readFamiliar } from './familiar';
import { Field } from './field';

/** Where the latest scan stopped. */
export let scannedTo: usize = 0;

/** Gives the number of lines, from the first, that it succeeded with. */
function readField(field: Field, row: u32, count: u32): u32 {
  const escape = field.escape;
  const lineTells = !escape || escape === BACKSLASH;
  prepare(field, count);
  for (let index: u32 = 0; (index = readFamiliar(field, row, index, count)) < count; index++) {
    const line = Line.at(index);
    const isPlain = (lineTells && line.isPlain) || Bytes.arePlain(line.from, line.to, escape);
    if (isPlain && field.readPlain(row + index, line.from, line.to, line.hash)) continue;
    if (!field.memo.read(row + index, line.from, line.length)) return index;
  }
  return count;
}

/**
 * Reads the lines from `at` to `end` into rows, from `row` to before `rowLimit`, and gives the next row. It stops at the
 * first line that it is not sure of. `line` is the first one's number.
 */
export function scan(first: Field, lines: Column, at: usize, end: usize, row: u32, rowLimit: u32, line: f64): u32 {
  const lineOfRowZero = (line as i64) - row;
  // Batches begin small, so that little is thrown away where many lines need the parser.
  for (let most: u32 = 2; ; most = min(2 * most, BATCH_LINES)) {
    const found = findLines(at, end, min(most, rowLimit - row));
    let count = found;
    for (let field: Field | null = first; field; field = field.next) {
      if (!skipDashes(field, count)) count = readField(field, row, findField(field, count));
    }
    for (const last = row + count; row < last; row++) lines.setNumber<i64>(row, lineOfRowZero + row);
    scannedTo = at = Line.at(count).start;
    if (count === most) continue;
    for (let field: Field | null = first; field; field = field.next) field.erase(row, found - count);
    return row;
  }
}
