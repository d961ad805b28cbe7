import { Line } from './batch';
import { findField, skipDashes } from './boundaries';
import { Field, Kind } from './field';
import { findInner } from './inner';
import { findValues } from './json';
import { Keys } from './keys';
import { readValues } from './values';

const NONE = changetype<Field>(0);

/** The fields of a wrapper, or of the line itself. With `keys` they come in any order, and otherwise in theirs. */
@unmanaged
export class Layer {
  next: Layer | null = null;
  private first: Field = NONE;
  private last: Field | null = null;

  constructor(private keys: Keys | null) {}

  add(field: Field): void {
    const last = this.last;
    if (last) last.next = field;
    else this.first = field;
    this.last = field;
  }

  /** Gives the number of lines, from the first, that it succeeded with. */
  read(row: u32, count: u32): u32 {
    const keys = this.keys;
    if (keys) return this.readByKey(row, findValues(keys, count));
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

  private readByKey(row: u32, count: u32): u32 {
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
