// Sorts the values of JSON lines by key, whatever their order and whichever are missing. It follows
// ../formats/readers/json.ts, and gives up wherever that would do anything unusual.
import { Line } from './batch';
import { BACKSLASH, Bytes, COLON, COMMA, QUOTE, SPACE } from './bytes';
import { Key, Keys, ValueKind } from './keys';

const OPEN_LIST: u8 = 0x5b;
const CLOSE_LIST: u8 = 0x5d;
const OPEN_OBJECT: u8 = 0x7b;
const CLOSE_OBJECT: u8 = 0x7d;
/** 'null' */
const NULL: u32 = 0x6c6c756e;
/** Of objects, and again of the lists in them. Together they are within the parser's limit. */
const DEEPEST = 16;

/** Differs from line to line, and is never 0. */
let stamp: u32 = 0;
let latest = changetype<Key>(0);
let marks: u32 = 0;

// A line's ending stops each of these. Those that read something give the place after it, or 0 to give up.

function afterSpaces(at: usize): usize {
  while (load<u8>(at) === SPACE) at++;
  return at;
}

function afterList(at: usize, end: usize): usize {
  for (let open = 0; at < end; at++) {
    const byte = load<u8>(at);
    if (byte === QUOTE) {
      if ((at = Bytes.closingQuote(at + 1, end)) === end) break;
      const next = load<u8>(afterSpaces(at + 1));
      if (next !== COMMA && next !== COLON && next !== CLOSE_LIST && next !== CLOSE_OBJECT) break;
    }
    if ((byte === OPEN_LIST || byte === OPEN_OBJECT) && ++open > DEEPEST) break;
    if ((byte === CLOSE_LIST || byte === CLOSE_OBJECT) && --open === 0) return at + 1;
  }
  return 0;
}

class Values {
  /** The field's shape tells whether it is a number or a boolean. */
  @inline
  static afterBare(at: usize, end: usize): usize {
    for (; at < end; at += 16) {
      const bytes = v128.load(at);
      const closes = v128.or(i8x16.eq(bytes, i8x16.splat(COMMA)), i8x16.eq(bytes, i8x16.splat(CLOSE_OBJECT)));
      const found = i8x16.bitmask(v128.or(closes, i8x16.le_u(bytes, i8x16.splat(SPACE))));
      if (found) return at + ctz(found);
    }
    return 0;
  }

  @inline
  static read(keys: Keys, key: Key, line: Line, from: usize): usize {
    if (!key.claim || load<u32>(key.claim) === stamp) return 0;
    store<u32>(key.claim, stamp);

    const end = line.end;
    const first = load<u8>(from);
    let kind = ValueKind.String;
    let to: usize;
    let after: usize;
    if (first === QUOTE) {
      to = Bytes.findFar(i8x16.splat(QUOTE), ++from, end);
      if (load<u8>(to - 1) === BACKSLASH) to = Bytes.closingQuote(from, end);
      after = to === end ? 0 : to + 1;
    } else if (first === OPEN_LIST) {
      after = to = afterList(from, end);
      if (!after) return 0;
      // A list of one string is that string. It takes the parser to join several.
      if (keys.joinsLists && Bytes.find(QUOTE, from, to) < to) {
        if (load<u8>(from, 1) !== QUOTE || load<u8>(to - 1) !== CLOSE_LIST) return 0;
        if (Bytes.closingQuote((from += 2), end) !== (to -= 2)) return 0;
      } else kind = ValueKind.List;
    } else {
      after = to = Values.afterBare(from, end);
      if (to === from + 4 && load<u32>(from) === NULL) return after;
      kind = ValueKind.Bare;
    }

    const field = after ? key.field(kind) : null;
    if (!field) return 0;
    field.addValue(line, from, to);
    marks |= key.marks;
    return after;
  }
}

/** `at` is just after the opening brace. */
function readObject(keys: Keys, parent: Key, line: Line, at: usize, depth: i32): usize {
  if (depth > DEEPEST) return 0;
  if (load<u8>((at = afterSpaces(at))) === CLOSE_OBJECT) return at + 1;
  while (true) {
    if (load<u8>(at++) !== QUOTE) return 0;
    // Most lines have their keys in the order of the line before.
    let key = latest.follower;
    if (key && key.isAt(at, parent)) at += key.nameLength;
    else {
      const name = at;
      at = Bytes.find(QUOTE, name, line.end);
      if (at === line.end || load<u8>(at - 1) === BACKSLASH) return 0;
      key = latest.follower = keys.find(parent, name, (at - name) as u32);
    }
    if (!key || load<u8>((at = afterSpaces(at + 1))) !== COLON) return 0;
    latest = key;

    const isObject = load<u8>((at = afterSpaces(at + 1))) === OPEN_OBJECT;
    at = isObject ? readObject(keys, key, line, at + 1, depth + 1) : Values.read(keys, key, line, at);
    if (!at) return 0;
    const next = load<u8>((at = afterSpaces(at)));
    if (next !== COMMA) return next === CLOSE_OBJECT ? at + 1 : 0;
    at = afterSpaces(at + 1);
  }
}

/** Adds each value to its field's `values`. Gives the number of lines, from the first, that it was sure of. */
export function findValues(keys: Keys, count: u32): u32 {
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) {
    stamp = max<u32>(stamp + 1, 1);
    latest = keys.root;
    marks = 0;
    const after = load<u8>(line.rest) === OPEN_OBJECT ? readObject(keys, keys.root, line, line.rest + 1, 1) : 0;
    if (after !== line.end || marks !== keys.needed) return line.index;
  }
  return count;
}
