import { MAX_COLUMNS } from '../limits.js';

/** `string` is the inside of a JSON string, `quoted` of a logfmt one. `list` is a JSON array, brackets and all. */
export type ValueKind = 'string' | 'quoted' | 'bare' | 'list' | 'null';

/** The keys of one line, each with where its value's raw text lies. It is reused from line to line. */
export class Pairs {
  count = 0;
  readonly keys: string[] = [];
  readonly kinds: ValueKind[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  /** False if the line has more than can be columns. */
  add(key: string, kind: ValueKind, start: number, end: number): boolean {
    const index = this.count++;
    this.keys[index] = key;
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
    return index < MAX_COLUMNS;
  }
}

/** Fills `pairs` from a line. Returns why it could not. */
export type PairScanner = (text: string, pairs: Pairs) => string | undefined;

/** The place of the next quote from `from` on that no backslash escapes, or -1. */
export function closingQuote(text: string, from: number): number {
  for (let at = text.indexOf('"', from); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at;
    while (before > from && text.charCodeAt(before - 1) === 0x5c) before--;
    if ((at - before) % 2 === 0) return at;
  }
  return -1;
}
