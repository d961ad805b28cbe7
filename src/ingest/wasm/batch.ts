import { BACKSLASH, Bytes, CR, LF, SPACE, STRIDE, TAB } from './bytes';

/** ../segments/writer.ts leaves this much room in every dictionary, for the lines of a batch that was cut short. */
export const BATCH_LINES: u32 = 64;

/** A line of the batch, and the field of it that is being read. Some fields keep copies, for the lines that have them. */
@unmanaged
export class Line {
  start!: usize;
  /** Before its line ending. */
  end!: usize;
  /** Whether it is all ASCII, without a backslash. */
  isPlain!: bool;
  /** Its place in the batch. */
  index!: u8;
  /** What a wrapper holds: the line that the next layer reads. */
  innerIsPlain!: bool;
  inner!: usize;
  innerEnd!: usize;
  from!: usize;
  to!: usize;
  /** Where the next field begins. */
  rest!: usize;
  hash!: u64;

  @inline
  static at(index: u32): Line {
    return changetype<Line>(batch + index * offsetof<Line>());
  }

  @inline
  get next(): Line {
    return changetype<Line>(changetype<usize>(this) + offsetof<Line>());
  }

  @inline
  get previous(): Line {
    return changetype<Line>(changetype<usize>(this) - offsetof<Line>());
  }

  @inline
  get length(): u32 {
    return (this.to - this.from) as u32;
  }
}

/** It has one line more than it needs, whose `start` is where the batch ends. */
const batch = memory.data((BATCH_LINES + 1) * offsetof<Line>(), 8);
for (let index: u32 = 0; index <= BATCH_LINES; index++) Line.at(index).index = index as u8;

/** A line that begins with a space may be blank, and one that begins outside ASCII may have a byte-order mark. */
export function isVisible(at: usize): bool {
  return load<i8>(at) > (SPACE as i8);
}

/** Sets the line's `end` and `isPlain`, and gives the start of the next. Gives 0 if it has a control character. */
function findEnd(line: Line, at: usize): usize {
  line.isPlain = true;
  while (true) {
    for (let found = Bytes.bits(odd(at), odd(at + 16), odd(at + 32), odd(at + 48)); found; found &= found - 1) {
      const place = (line.end = at + (ctz(found) as usize));
      const byte = load<u8>(place);
      if (byte === LF) return place + 1;
      if (byte >= SPACE) line.isPlain = false;
      else if (byte !== TAB) return byte === CR && load<u8>(place, 1) === LF ? place + 2 : 0;
    }
    at += STRIDE;
  }
}

/** Finds up to `most` lines, stopping before one with a control character. Each ends with an LF. */
export function findLines(at: usize, end: usize, most: u32): u32 {
  let line = Line.at(0);
  for (const last = Line.at(most); line !== last && at < end; line = line.next) {
    if (!isVisible(at)) break;
    const next = findEnd(line, at);
    if (!next) break;
    line.start = line.rest = at;
    at = next;
  }
  line.start = at;
  return line.index;
}

/** Marks control characters, backslashes and bytes outside ASCII. */
function odd(at: usize): v128 {
  const bytes = v128.load(at);
  return v128.or(i8x16.lt_s(bytes, i8x16.splat(SPACE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
}
