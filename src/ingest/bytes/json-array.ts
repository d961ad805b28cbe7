// Turns a JSON array into JSON Lines. It only finds where elements end: judging them is left to the parser.
import { LF } from './lines.js';

const [SPACE, QUOTE, COMMA, COLON, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] =
  Buffer.from(' ",:\\[]{}');
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const isPunctuation = new Uint8Array(256);
for (const byte of Buffer.from('\n",:[]{}')) isPunctuation[byte] = 1;

/** A place in an array. Plain data. */
export interface ArrayPlace {
  /** Within an element. The array's own brackets do not count, so arrays may follow one another. */
  readonly depth: number;
  readonly inString: boolean;
  readonly escaped: boolean;
  /** The last byte given out, which is LF between elements. */
  readonly last: number;
  readonly afterSpace: boolean;
}

const START: ArrayPlace = { depth: 0, inString: false, escaped: false, last: LF, afterSpace: false };

/** Puts each element on a line, without the white space that means nothing. */
export function elementsToLines(chunk: Buffer, state: { array?: ArrayPlace }): Buffer {
  let { depth, inString, escaped, last, afterSpace } = state.array ?? START;
  const out = Buffer.allocUnsafe(3 * chunk.length);
  let length = 0;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    let endsElement = false;
    if (inString) {
      // No string goes on past its line. An element that was cut off must not take the others with it.
      endsElement = byte === LF;
      inString = !endsElement && (escaped || byte !== QUOTE);
      escaped = inString && !escaped && byte === BACKSLASH;
      if (!endsElement) out[length++] = last = byte;
    } else if (depth === 0 && (byte === COMMA || byte === CLOSE_LIST || byte === LF)) {
      endsElement = true;
    } else if (byte <= SPACE || (last === LF && (byte === OPEN_LIST || BYTE_ORDER_MARK.includes(byte)))) {
      afterSpace = true;
    } else {
      // An object that is no key's value is the next element: this one lacks its end.
      if (byte === OPEN_OBJECT && depth === 1 && last !== COLON) [out[length++], depth] = [LF, 0];
      // Two numbers must not become one.
      else if (afterSpace && !isPunctuation[last] && !isPunctuation[byte]) out[length++] = SPACE;
      out[length++] = last = byte;
      afterSpace = false;
      inString = byte === QUOTE;
      if (byte === OPEN_OBJECT || byte === OPEN_LIST) depth++;
      else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) endsElement = --depth <= 0;
    }
    if (endsElement && last !== LF) out[length++] = last = LF;
    if (endsElement) depth = 0;
  }
  state.array = { depth, inString, escaped, last, afterSpace };
  return out.subarray(0, length);
}

/** Whether a file that begins with this text is an array of objects, and no log whose lines begin with one. */
export function beginsJsonArray(start: Buffer): boolean {
  if (!/^\s*\[\s*(\{\s*["}]|\]\s*$)/.test(start.toString('utf8', 0, 1024))) return false;
  const elements = elementsToLines(start, {}).toString('latin1').split('\n').slice(0, -1);
  return elements.length === 0 || elements.filter((element) => element.startsWith('{')).length * 2 > elements.length;
}

/** Whether it is indented objects one after another, as jq prints them. They are taken apart as an array's elements are. */
export function beginsPrettyObjects(start: Buffer): boolean {
  return /^\s*\{\r?\n\s+"/.test(start.toString('utf8', 0, 1024)) && /\n\}\s*\{\r?\n/.test(start.toString('latin1'));
}
