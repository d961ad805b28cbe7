import { STRIDE } from './bytes';
import { Dictionary } from './dictionary';

/** A code has 16 bits and 0 means null, so a row group has fewer rows than this. */
export const CELLS = 1 << 16;

/** One column of the row group that is being filled. */
@unmanaged
export class Column {
  /** For each row, its dictionary code, or 1 if it has a number. */
  codes: usize = heap.alloc(CELLS * 2 + STRIDE);
  /** Eight bytes for each row, in a column of numbers. */
  numbers: usize = 0;
  dictionary: Dictionary = changetype<Dictionary>(0);

  constructor(isText: bool) {
    memory.fill(this.codes, 0, CELLS * 2 + STRIDE);
    if (isText) this.dictionary = new Dictionary();
    else this.numbers = heap.alloc(CELLS * 8);
  }

  @inline
  code(row: u32): u32 {
    return load<u16>(this.codes + (row << 1));
  }

  @inline
  setCode(row: u32, code: u32): void {
    store<u16>(this.codes + (row << 1), code);
  }

  @inline
  setText(row: u32, text: usize, length: u32): void {
    this.setCode(row, this.dictionary.codeOf(text, length));
  }

  @inline
  setNumber<T>(row: u32, value: T): void {
    this.setCode(row, 1);
    store<T>(this.numbers + (row << 3), value);
  }

  clear(rows: u32): void {
    memory.fill(this.codes, 0, rows << 1);
    if (!this.numbers) this.dictionary.clear();
  }

  free(): void {
    if (this.numbers) heap.free(this.numbers);
    else this.dictionary.free();
    heap.free(this.codes);
    heap.free(changetype<usize>(this));
  }
}
