// Lines are read in batches, one field at a time. The steps for different lines do not wait for each other, so the
// processor overlaps them, and above all their trips to memory.
import { BATCH_LINES, findLines, Line } from './batch';
import { BACKSLASH, Bytes, QUOTE, SPACE } from './bytes';
import { Column } from './column';
import { Boundary, Field } from './field';

/** Where the latest scan stopped. */
export let scannedTo: usize = 0;

function closingQuote(at: usize, end: usize): usize {
  for (let quote: usize; (quote = Bytes.find(QUOTE, at, end)) < end; at = quote + 1) {
    while ((at = Bytes.find(BACKSLASH, at, quote)) + 1 < quote) at += 2;
    if (at === quote) return quote;
  }
  return end;
}

// Each of the next two gives the number of lines, from the first, that it succeeded with.

/** A boundary that is missing gives the end of the line, where the literal then fails. */
function findField(field: Field, count: u32): u32 {
  const boundary = field.boundary;
  const literal = field.literal;
  const literalLength = field.literalLength;
  const stop = boundary === Boundary.Word ? SPACE : boundary === Boundary.Quoted ? QUOTE : load<u8>(literal);
  for (let index: u32 = 0; index < count; index++) {
    const line = Line.at(index);
    const from = line.rest;
    const end = line.end;
    let to = boundary === Boundary.Empty ? from : boundary === Boundary.Rest ? end : Bytes.find(stop, from, end);
    if (boundary === Boundary.Quoted && !line.isPlain) to = closingQuote(from, end);
    if (boundary === Boundary.Word && to === from) return index;
    if (field.stopLength > 1) {
      while (to < end && !Bytes.same(to, literal, field.stopLength)) to = Bytes.find(stop, to + 1, end);
    }
    const rest = to + literalLength;
    if (rest > end || !Bytes.same(to, literal, literalLength) || (!field.next && rest < end)) return index;
    line.from = from;
    line.to = to;
    line.rest = rest;
  }
  return count;
}

function readField(field: Field, row: u32, count: u32): u32 {
  const escape = field.escape;
  const lineTells = !escape || escape === BACKSLASH;
  field.prepare(count);
  for (let index: u32 = 0; index < count; index++) {
    const line = Line.at(index);
    const isPlain = (lineTells && line.isPlain) || Bytes.arePlain(line.from, line.to, escape);
    if (isPlain && field.readPlain(row + index, line.from, line.to, line.hash)) continue;
    if (!field.memo.read(row + index, line.from, (line.to - line.from) as u32)) return index;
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
      count = readField(field, row, findField(field, count));
    }
    for (const last = row + count; row < last; row++) lines.setNumber<i64>(row, lineOfRowZero + row);
    scannedTo = at = Line.at(count).start;
    if (count === most) continue;
    for (let field: Field | null = first; field; field = field.next) field.erase(row, found - count);
    return row;
  }
}
