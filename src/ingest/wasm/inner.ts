// Takes the line out of a wrapper, for the next layer to read.
import { isVisible, Line } from './batch';
import { BACKSLASH, LF, QUOTE, SPACE, TAB } from './bytes';
import { Field } from './field';

const SLASH: u8 = 0x2f;
/** As little-endian words: `\n`, `\r`, `\t` and `\u00`. */
const NEWLINE: u16 = 0x6e5c;
const RETURN: u16 = 0x725c;
const TABULATOR: u16 = 0x745c;
const UNICODE: u32 = 0x3030755c;

/** 256 for any other byte. */
function hexDigit(byte: u32): u32 {
  if (byte - 0x30 < 10) return byte - 0x30;
  return (byte | 0x20) - 0x61 < 6 ? (byte | 0x20) - 0x57 : 256;
}

/** Writes out a JSON string that ends in a newline, if its other escapes are all of tabs and printable ASCII. */
function unescape(line: Line, out: usize): bool {
  let at = line.from;
  let end = line.to - 2;
  if (line.length < 2 || load<u16>(end) !== NEWLINE) return false;
  // A container with a terminal ends its lines so.
  if (line.length >= 4 && load<u16>(end - 2) === RETURN) end -= 2;
  line.inner = out;
  line.innerIsPlain = true;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const odd = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(BACKSLASH))));
    const plain = min<usize>(ctz(odd | 0x10000), end - at);
    out += plain;
    if ((at += plain) === end || plain === 16) continue;

    let byte: u32 = load<u8>(at);
    if (byte !== BACKSLASH) at++;
    else if (load<u32>(at) === UNICODE) {
      byte = hexDigit(load<u8>(at, 4)) * 16 + hexDigit(load<u8>(at, 5));
      if (byte < SPACE || byte > 0x7e) return false;
      at += 6;
    } else {
      byte = load<u16>(at) === TABULATOR ? TAB : load<u8>(at, 1);
      if (load<u16>(at) !== TABULATOR && byte !== QUOTE && byte !== BACKSLASH && byte !== SLASH) return false;
      at += 2;
    }
    if (byte === BACKSLASH || byte > 0x7f) line.innerIsPlain = false;
    store<u8>(out++, byte);
  }
  store<u8>((line.innerEnd = out), LF);
  // Otherwise the last escape took the newline's backslash.
  return at === end;
}

/** Notes where the field's text is. Gives the number of lines, from the first, whose text a layer can read. */
export function findInner(field: Field, count: u32): u32 {
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) {
    line.inner = line.from;
    line.innerEnd = line.to;
    line.innerIsPlain = line.isPlain;
    if ((field.escape && !unescape(line, line.from + field.detail)) || !isVisible(line.inner)) return line.index;
  }
  return count;
}

export function enterInner(count: u32): void {
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) {
    line.rest = line.inner;
    line.end = line.innerEnd;
    line.isPlain = line.innerIsPlain;
  }
}
