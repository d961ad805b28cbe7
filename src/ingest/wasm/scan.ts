import { BACKSLASH, Bytes, CR, LF, QUOTE, SPACE, TAB } from './bytes';
import { Column } from './column';
import { Boundary, Field } from './field';

/** Where the latest scan stopped. */
export let scannedTo: usize = 0;

/** Where a field ends, or 0 if the line does not fit. */
function fieldEnd(field: Field, at: usize, end: usize, isPlain: bool): usize {
  switch (field.boundary) {
    case Boundary.Word: {
      const space = Bytes.find(SPACE, at, end);
      return space > at ? space : 0;
    }
    case Boundary.Quoted:
      while (true) {
        const quote = Bytes.find(QUOTE, at, end);
        if (quote === end) return 0;
        if (isPlain) return quote;
        while ((at = Bytes.find(BACKSLASH, at, quote)) + 1 < quote) at += 2;
        if (at === quote) return quote;
        at = quote + 1;
      }
    case Boundary.Until:
      for (; (at = Bytes.find(load<u8>(field.literal), at, end)) < end; at++) {
        if (field.stopLength === 1 || Bytes.same(at, field.literal, field.stopLength)) return at;
      }
      return 0;
    case Boundary.Rest:
      return end;
    default:
      return at;
  }
}

/** `isPlain`: the line is ASCII, without a backslash. */
function readLine(first: Field, row: u32, at: usize, end: usize, isPlain: bool): bool {
  for (let field: Field | null = first; field; field = field.next) {
    const stop = fieldEnd(field, at, end, isPlain);
    const after = stop + field.literalLength;
    if (!stop || after > end || !Bytes.same(stop, field.literal, field.literalLength)) return false;
    const isPlainField =
      (isPlain && (!field.escape || field.escape === BACKSLASH)) || Bytes.arePlain(at, stop, field.escape);
    if (!(isPlainField && field.readPlain(row, at, stop)) && !field.memo.read(row, at, (stop - at) as u32))
      return false;
    at = after;
  }
  return at === end;
}

/**
 * Reads the lines from `at` to `end` into rows, from `row` to before `rowLimit`, and gives the next row. It stops at the
 * first line that it is not sure of. Every line ends with an LF. `line` is the first one's number.
 */
export function scan(first: Field, lines: Column, at: usize, end: usize, row: u32, rowLimit: u32, line: f64): u32 {
  const lineOfRowZero = (line as i64) - row;
  // One that begins with a space may be blank, and one that begins outside ASCII may have a byte-order mark.
  for (; at < end && row < rowLimit && load<i8>(at) > (SPACE as i8); row++) {
    let isPlain = true;
    let stop: usize = 0;
    for (let block = at; !stop; block += 16) {
      const bytes = v128.load(block);
      const odd = v128.or(i8x16.lt_s(bytes, i8x16.splat(SPACE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
      for (let found = i8x16.bitmask(odd); found && !stop; found &= found - 1) {
        const byte = load<u8>(block + ctz(found));
        if (byte >= SPACE) isPlain = false;
        else if (byte !== TAB) stop = block + ctz(found);
      }
    }
    const next = stop + (load<u8>(stop) === CR ? 2 : 1);
    if (load<u8>(next - 1) !== LF) break;
    if (!readLine(first, row, at, stop, isPlain)) {
      for (let field: Field | null = first; field; field = field.next) {
        for (let index: u32 = 0; index < field.columnCount; index++) field.column(index).setCode(row, 0);
      }
      break;
    }
    lines.setNumber<i64>(row, lineOfRowZero + row);
    at = next;
  }
  scannedTo = at;
  return row;
}
