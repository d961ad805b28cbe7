import { Line } from './batch';
import { findField, skipDashes } from './boundaries';
import { Field, Kind } from './field';
import { findInner } from './inner';
import { findValues } from './json';
import { Keys } from './keys';
import { matches } from './pattern';
import { readValues } from './values';

const NONE = changetype<Field>(0);

/** Two for each group of a pattern, which has no more groups than ../scanner/operations.ts allows it operations. */
const slots = memory.data(2 * 500 * sizeof<usize>(), 4);

/** The fields of a wrapper, or of the line itself. They are found by `keys`, by a `pattern`, or else in their order. */
@unmanaged
export class Layer {
  next: Layer | null = null;
  private first: Field = NONE;
  private last: Field | null = null;

  constructor(
    private keys: Keys | null,
    private pattern: usize,
  ) {}

  add(field: Field): void {
    const last = this.last;
    if (last) last.next = field;
    else this.first = field;
    this.last = field;
  }

  /** Gives the number of lines, from the first, that it succeeded with. */
  read(row: u32, count: u32): u32 {
    const keys = this.keys;
    if (keys) return this.readFound(row, findValues(keys, count));
    if (this.pattern) return this.readFound(row, this.findGroups(count));
    for (let field = this.first; field !== NONE; field = changetype<Field>(field.next)) {
      if (skipDashes(field, count)) continue;
      count = findField(field, count);
      count =
        field.kind === Kind.Inner ? findInner(field, count) : readValues(field, row, Line.at(0), Line.at(count)).index;
    }
    return count;
  }

  erase(row: u32, count: u32): void {
    for (let field = this.first; field !== NONE; field = changetype<Field>(field.next)) field.erase(row, count);
  }

  free(): void {
    const keys = this.keys;
    if (keys) keys.free();
    heap.free(changetype<usize>(this));
  }

  /** A group that is empty, or took no part, has no value. */
  private findGroups(count: u32): u32 {
    const last = Line.at(count);
    for (let line = Line.at(0); line !== last; line = line.next) {
      const isMatch = matches(this.pattern, line, slots);
      let slot = slots;
      for (let field = this.first; field !== NONE; field = changetype<Field>(field.next), slot += 2 * sizeof<usize>()) {
        const from = load<usize>(slot);
        const to = load<usize>(slot, sizeof<usize>());
        if (isMatch && to > from) field.addValue(line, from, to);
        store<u64>(slot, 0);
      }
      if (!isMatch) return line.index;
    }
    return count;
  }

  private readFound(row: u32, count: u32): u32 {
    for (let field = this.first; field !== NONE; field = changetype<Field>(field.next)) {
      let last = field.valuesEnd;
      while (last !== field.values && (last.previous.index as u32) >= count) last = last.previous;
      const failed = readValues(field, row, field.values, last);
      if (failed !== last) count = failed.index;
      field.valuesEnd = field.values;
    }
    return count;
  }
}
