import { BACKSLASH, CR, LF, SPACE, TAB } from './bytes';

/** ../segments/writer.ts leaves this much room in every dictionary, for the lines of a batch that was cut short. */
export const BATCH_LINES: u32 = 64;

/** A line of the batch, and the field of it that is being read. */
@unmanaged
export class Line {
  start!: usize;
  /** Before its line ending. */
  end!: usize;
  /** Whether it is all ASCII, without a backslash. */
  isPlain!: bool;
  from!: usize;
  to!: usize;
  /** Where the next field begins. */
  rest!: usize;
  hash!: u64;

  @inline
  static at(index: u32): Line {
    return changetype<Line>(batch + index * offsetof<Line>());
  }
}

/** It has one line more than it needs, whose `start` is where the batch ends. */
const batch = memory.data((BATCH_LINES + 1) * offsetof<Line>(), 8);

/** Finds up to `most` lines, stopping before one with a control character. Each ends with an LF. */
export function findLines(at: usize, end: usize, most: u32): u32 {
  let count: u32 = 0;
  // One that begins with a space may be blank, and one that begins outside ASCII may have a byte-order mark.
  for (; count < most && at < end && load<i8>(at) > (SPACE as i8); count++) {
    let isPlain = true;
    let stop: usize = 0;
    for (let block = at; !stop; block += 32) {
      for (let found = oddBits(block) | (oddBits(block + 16) << 16); found && !stop; found &= found - 1) {
        const byte = load<u8>(block + ctz(found));
        if (byte >= SPACE) isPlain = false;
        else if (byte !== TAB) stop = block + ctz(found);
      }
    }
    const next = stop + (load<u8>(stop) === CR ? 2 : 1);
    if (load<u8>(next - 1) !== LF) break;
    const line = Line.at(count);
    line.start = line.rest = at;
    line.end = stop;
    line.isPlain = isPlain;
    at = next;
  }
  Line.at(count).start = at;
  return count;
}

/** A bit for each control character, backslash and byte outside ASCII. */
function oddBits(at: usize): u32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(i8x16.lt_s(bytes, i8x16.splat(SPACE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH))));
}
