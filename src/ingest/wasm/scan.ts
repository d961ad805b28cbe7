// Lines are read in batches, one field at a time. The steps for different lines do not wait for each other, so the
// processor overlaps them, and above all their trips to memory.
import { BATCH_LINES, findLines, Line } from './batch';
import { Column } from './column';
import { enterInner } from './inner';
import { Layer } from './layer';

/** Where the latest scan stopped. */
export let scannedTo: usize = 0;

/**
 * Reads the lines from `at` to `end` into rows, from `row` to before `rowLimit`, and gives the next row. It stops at the
 * first line that it is not sure of. `line` is the first one's number.
 */
export function scan(first: Layer, lines: Column, at: usize, end: usize, row: u32, rowLimit: u32, line: f64): u32 {
  const lineOfRowZero = (line as i64) - row;
  // Batches begin small, so that little is thrown away where many lines need the parser.
  for (let most: u32 = 2; ; most = min(2 * most, BATCH_LINES)) {
    const found = findLines(at, end, min(most, rowLimit - row));
    let count = found;
    for (let layer: Layer | null = first; layer; layer = layer.next) {
      if (layer !== first) enterInner(count);
      count = layer.read(row, count);
    }
    for (const last = row + count; row < last; row++) lines.setNumber<i64>(row, lineOfRowZero + row);
    scannedTo = at = Line.at(count).start;
    if (count === most) continue;
    for (let layer: Layer | null = first; layer; layer = layer.next) layer.erase(row, found - count);
    return row;
  }
}
