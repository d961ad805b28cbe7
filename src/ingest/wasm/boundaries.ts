// Finds where a field ends, in each line of the batch.
import { isVisible, Line } from './batch';
import { BACKSLASH, Bytes, DASH, QUOTE, SPACE } from './bytes';
import { Boundary, Field, Kind, Takes } from './field';

const dash = memory.data<u8>([DASH]);

function stopOf(field: Field): u8 {
  return field.boundary === Boundary.Word
    ? SPACE
    : field.boundary === Boundary.Quoted
      ? QUOTE
      : load<u8>(field.literal);
}

/** A boundary that is missing gives the end of the line, where the literal then fails. */
function findInLine(field: Field, line: Line): bool {
  const boundary = field.boundary;
  const from = line.rest;
  const end = line.end;
  let to = boundary === Boundary.Empty ? from : boundary === Boundary.Rest ? end : Bytes.find(stopOf(field), from, end);
  if (boundary === Boundary.Quoted && !line.isPlain) to = Bytes.closingQuote(from, end);
  if (boundary === Boundary.Word && to === from) return false;
  if (field.stopLength > 1) {
    while (to < end && !Bytes.same(to, field.literal, field.stopLength)) to = Bytes.find(stopOf(field), to + 1, end);
  }
  const rest = to + field.literalLength;
  if (rest > end || !Bytes.same(to, field.literal, field.literalLength) || (!field.next && rest < end)) return false;
  if (to - from >= 16) field.isLong = true;
  line.from = from;
  line.to = to;
  line.rest = rest;
  return true;
}

class Usual {
  /** Goes on while the field is not empty and ends at its first stop. Gives the line at which that no longer holds. */
  @inline
  static find(field: Field, line: Line, last: Line, isLong: bool): Line {
    const stop = i8x16.splat(stopOf(field));
    const length = field.literalLength;
    const literal = v128.load(field.literal);
    const mask = v128.load(Bytes.mask(length));
    const mostLeft = (field.next ? (i32.MAX_VALUE as u32) : (0 as u32)) as usize;
    for (; line !== last; line = line.next) {
      const from = line.rest;
      const end = line.end;
      let to: usize;
      if (isLong) to = Bytes.findFar(stop, from, end);
      else {
        to = min<usize>(from + ctz(i8x16.bitmask(i8x16.eq(v128.load(from), stop))), end);
        if (to - from >= 16) break;
      }
      const rest = to + length;
      if (to === from || end - rest > mostLeft || load<u8>(to - 1) === BACKSLASH) break;
      if (v128.any_true(v128.and(v128.xor(v128.load(to), literal), mask))) break;
      if (length > 16 && !Bytes.same(to, field.literal, length)) break;
      line.from = from;
      line.to = to;
      line.rest = rest;
    }
    return line;
  }
}

/** A cell of a table: in quotes with none inside, or else bare, with nothing to trim. */
function findCells(field: Field, count: u32): u32 {
  const separator = load<u8>(field.literal);
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) {
    const isQuoted = load<u8>(line.rest) === QUOTE;
    const from = line.rest + (isQuoted as usize);
    const to = Bytes.findFar(i8x16.splat(isQuoted ? QUOTE : separator), from, line.end);
    if (!isQuoted && to > from && !(isVisible(from) && isVisible(to - 1))) return line.index;
    const after = to + (isQuoted as usize);
    if (field.next ? after >= line.end || load<u8>(after) !== separator : after !== line.end) return line.index;
    line.from = from;
    line.to = to;
    line.rest = after + 1;
  }
  return count;
}

/** Gives the number of lines, from the first, that have the field. */
export function findField(field: Field, count: u32): u32 {
  if (field.boundary === Boundary.Cell) return findCells(field, count);
  const hasStop = field.boundary !== Boundary.Empty && field.boundary !== Boundary.Rest;
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) {
    if (hasStop) line = field.isLong ? Usual.find(field, line, last, true) : Usual.find(field, line, last, false);
    if (line === last || !findInLine(field, line)) return line.index;
  }
  return count;
}

/** Steps over a field that is a dash, and so null, in every line. Does nothing, and says so, if it is not. */
export function skipDashes(field: Field, count: u32): bool {
  const length = field.literalLength + 1;
  const isNullable = field.kind === Kind.Text && field.takes === Takes.Anything && field.fits(dash, dash + 1);
  if (!isNullable || field.boundary !== Boundary.Word || !field.next || length >= 8) return false;
  if (length === 1 || load<u8>(field.literal) !== SPACE) return false;
  const mask = ((1 as u64) << (8 * length)) - 1;
  const wanted = ((load<u64>(field.literal) << 8) | DASH) & mask;
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) {
    if ((load<u64>(line.rest) & mask) !== wanted || line.rest + length > line.end) return false;
  }
  for (let line = Line.at(0); line !== last; line = line.next) line.rest += length;
  return true;
}
