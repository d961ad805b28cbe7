import { CELLS, Column } from './column';
import { Dictionary } from './dictionary';

/**
 * Has JavaScript read a field's text into the row, and tells whether it did. With `minuteAt`, the text is the start
 * of an hour, and the answer also says that the minutes, the seconds and so many digits of a fraction are there.
 */
declare function ask(field: u32, row: u32, text: usize, length: u32, minuteAt: u32, fractionDigits: u32): bool;

/** Whether there is one, and a code for each of up to six columns; or one code and a number. */
const ANSWER_BYTES = 16;

/** What JavaScript made of each distinct text of one field, in this row group. */
@unmanaged
export class Memo {
  texts: Dictionary = new Dictionary();
  answers: usize = heap.alloc(CELLS * ANSWER_BYTES);

  constructor(
    public field: u32,
    public columns: usize,
    public columnCount: u32,
  ) {}

  read(row: u32, text: usize, length: u32, minuteAt: u32 = 0, fractionDigits: u32 = 0): bool {
    const before = this.texts.count;
    const code = this.texts.codeOf(text, length);
    const answer = this.answers + code * ANSWER_BYTES;
    const isKnown = code <= before && load<bool>(answer);
    // A refusal is not remembered: it may only mean that the parser had yet to see such a value.
    if (!isKnown) store<bool>(answer, ask(this.field, row, text, length, minuteAt, fractionDigits));
    if (!load<bool>(answer)) return false;
    for (let index: u32 = 0; index < this.columnCount; index++) {
      const column = load<Column>(this.columns + (index << 2));
      const number = column.numbers + (row << 3);
      if (isKnown) {
        column.setCode(row, load<u16>(answer + (index << 1), 2));
        if (column.numbers) store<u64>(number, load<u64>(answer, 8));
      } else {
        store<u16>(answer + (index << 1), column.code(row), 2);
        if (column.numbers) store<u64>(answer, load<u64>(number), 8);
      }
    }
    return true;
  }

  free(): void {
    this.texts.free();
    heap.free(this.answers);
    heap.free(changetype<usize>(this));
  }
}
