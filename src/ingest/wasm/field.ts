// The usual values of each kind of field. Whatever is not plainly one of them is left to JavaScript, whose converters
// define the answer.
import { Memo } from './ask';
import { BATCH_LINES, Line } from './batch';
import { Bytes, COLON, DASH, DOT, ZERO } from './bytes';
import { Clock, readEpoch } from './clock';
import { CELLS, Column } from './column';
import { splitRequest, splitUrl } from './request';

/** As in ../scanner/program.ts, and so are the next two. */
export enum Kind {
  Other,
  Ignored,
  Text,
  Verbatim,
  Inferred,
  Host,
  Url,
  Request,
  Whole,
  Decimal,
  Time,
  Inner,
}

export enum Boundary {
  Empty,
  Word,
  Quoted,
  Rest,
  Until,
  Cell,
}

/** Which values a column takes without changing its type. */
export enum Takes {
  Nothing,
  Integers,
  Numbers,
  Anything,
}

/** Any number of so many digits is exact in a double, and so is dividing it by a power of ten. */
const EXACT_DIGITS: u32 = 15;
export const PARTS_BYTES: u32 = 16;

const zeros = memory.data(8);
memory.fill(zeros, ZERO, 8);

function powerOfTen(exponent: i32): f64 {
  let power: f64 = 1;
  for (; exponent > 0; exponent--) power *= 10;
  return power;
}

@unmanaged
export class Field {
  next: Field | null = null;
  boundary: Boundary = Boundary.Empty;
  /** The text that must follow the field. An `Until` field ends where its first `stopLength` bytes are. */
  literal: usize = 0;
  literalLength: u32 = 0;
  stopLength: u32 = 0;

  /** 256 bytes for each state: the next state by input byte. 0 is failure, 1 the start. Byte 255 marks acceptance. */
  shape: usize = 0;
  /** Whether the shape never tells one digit from another. */
  digitsAreAlike: bool = true;
  /** A bit for each length, up to eight, at which any digits are a value of this `Whole` field. */
  wholeLengths: u32 = 0;
  /** Whether a text of this field has been longer than a vector. */
  isLong: bool = false;
  /** The byte that begins an escape, or 0. */
  escape: u8 = 0;
  takes: Takes = Takes.Anything;
  /**
   * `Whole`: the most digits. `Decimal`: the power of ten to multiply by. `Time`: whether epochs are read.
   * `Inner`: how far after the input there is as much room again.
   */
  detail: i32 = 0;

  /** Of a JSON key or a pattern's group: its values in this batch, up to `valuesEnd`. */
  values: Line = changetype<Line>(heap.alloc(BATCH_LINES * offsetof<Line>()));
  valuesEnd: Line = changetype<Line>(0);

  memo: Memo;
  clock: Clock | null = null;
  /** For each code of the first column: whether its text has passed this field's checks, and the codes of its parts. */
  passed: usize = heap.alloc(CELLS);
  parts: usize = 0;

  constructor(
    index: u32,
    public kind: Kind,
    public columns: usize,
    public columnCount: u32,
  ) {
    this.memo = new Memo(index, columns, columnCount);
    if (kind === Kind.Time) this.clock = new Clock(new Memo(index, columns, columnCount));
    if (kind === Kind.Url || kind === Kind.Request) this.parts = heap.alloc(CELLS * PARTS_BYTES);
    this.valuesEnd = this.values;
    this.forget();
  }

  @inline
  column(index: u32): Column {
    return load<Column>(this.columns + (index << 2));
  }

  @inline
  addValue(line: Line, from: usize, to: usize): void {
    const value = this.valuesEnd;
    value.from = from;
    value.to = to;
    value.isPlain = line.isPlain;
    value.index = line.index;
    this.valuesEnd = value.next;
  }

  setShape(shape: usize): void {
    this.shape = shape;
    this.digitsAreAlike = true;
    let states: usize = 1;
    for (let state: usize = 1; shape && state <= states; state++) {
      const next = shape + (state << 8);
      for (let byte: usize = 0; byte < 0x80; byte++) states = max<usize>(states, load<u8>(next + byte));
      for (let digit: usize = 1; digit <= 9; digit++) {
        if (load<u8>(next + ZERO + digit) !== load<u8>(next + ZERO)) this.digitsAreAlike = false;
      }
    }
    if (this.kind !== Kind.Whole || !this.digitsAreAlike) return;
    for (let length = min(this.detail, 8); length > 0; length--) {
      if (this.fits(zeros, zeros + length)) this.wholeLengths |= 1 << length;
    }
  }

  /** Reads ASCII text without escapes into the row, if it is of the usual sort. */
  @inline
  readPlain(row: u32, text: usize, end: usize, hash: u64): bool {
    const length = (end - text) as u32;
    switch (this.kind) {
      case Kind.Ignored:
        return this.fits(text, end);
      case Kind.Whole:
        if (!length || length > (this.detail as u32) || Bytes.digits(text, end) !== length) return false;
        if (!this.fits(text, end)) return false;
        this.column(0).setNumber<i64>(row, Bytes.number(text, length));
        return true;
      case Kind.Decimal:
        return this.fits(text, end) && this.readDecimal(row, text, end);
      case Kind.Time:
        if (!this.fits(text, end)) return false;
        if (changetype<Clock>(this.clock).read(this.column(0), row, text, length)) return true;
        return this.detail !== 0 && readEpoch(this.column(0), row, text, length);
      case Kind.Other:
        return false;
      default:
        if (length > 1 || (length === 1 && load<u8>(text) !== DASH)) return this.readText(row, text, end, hash);
        return this.kind === Kind.Text && this.takes === Takes.Anything && this.fits(text, end);
    }
  }

  /** Fills the other columns of a URL or a request that has passed. */
  @inline
  setParts(row: u32, code: u32): void {
    const parts = this.parts + code * PARTS_BYTES;
    this.column(1).setCode(row, load<u16>(parts, 2));
    this.column(2).setCode(row, load<u16>(parts, 4));
    if (this.kind !== Kind.Request) return;
    this.column(3).setCode(row, load<u16>(parts, 6));
    this.column(4).setCode(row, load<u16>(parts, 8));
    this.column(5).setCode(row, load<u16>(parts, 10));
  }

  erase(row: u32, count: u32): void {
    for (let index: u32 = 0; index < this.columnCount; index++) {
      memory.fill(this.column(index).codes + (row << 1), 0, count << 1);
    }
  }

  /** Codes begin anew with each row group. */
  forget(): void {
    memory.fill(this.passed, 0, CELLS);
    this.memo.texts.clear();
    const clock = this.clock;
    if (clock) clock.hours.texts.clear();
  }

  free(): void {
    const clock = this.clock;
    if (clock) clock.free();
    this.memo.free();
    heap.free(changetype<usize>(this.values));
    heap.free(this.parts);
    heap.free(this.passed);
    heap.free(changetype<usize>(this));
  }

  @inline
  fits(text: usize, end: usize): bool {
    const shape = this.shape;
    if (!shape) return true;
    let state: usize = 1;
    for (; text < end; text++) state = load<u8>(shape + (state << 8) + load<u8>(text));
    return load<bool>(shape + (state << 8), 255);
  }

  @inline
  private readText(row: u32, text: usize, end: usize, hash: u64): bool {
    const column = this.column(0);
    if (this.kind === Kind.Host) {
      const port = Bytes.find(COLON, text, end) + 1;
      if (port <= end) {
        if (port === text + 1 || port === end || port + Bytes.digits(port, end) !== end) return false;
        if (!this.fits(text, end)) return false;
        column.setText(row, text, (port - 1 - text) as u32);
        return true;
      }
    }
    const code = column.dictionary.codeByHash(text, (end - text) as u32, hash);
    if (!load<bool>(this.passed + code)) {
      if (!this.check(row, code, text, end)) return false;
    } else if (this.parts) this.setParts(row, code);
    column.setCode(row, code);
    return true;
  }

  /** What is done once for each distinct text. */
  private check(row: u32, code: u32, text: usize, end: usize): bool {
    if (!this.fits(text, end) || (this.takes !== Takes.Anything && !this.isNumberTaken(text, end))) return false;
    if (this.kind === Kind.Url) splitUrl(this.column(1), this.column(2), row, text, end);
    if (this.kind === Kind.Request && !splitRequest(this.columns + 4, row, text, end)) return false;
    for (let index: u32 = 1; index < this.columnCount; index++) {
      store<u16>(this.parts + code * PARTS_BYTES + (index << 1), this.column(index).code(row));
    }
    store<bool>(this.passed + code, true);
    return true;
  }

  /** How many digits follow the point in `12.5`, or 0 in `12`, or else -1. */
  private decimals(text: usize, end: usize): i32 {
    const point = text + Bytes.digits(text, end);
    if (point === text || end - text > EXACT_DIGITS) return -1;
    if (point === end) return 0;
    const count = Bytes.digits(point + 1, end);
    return load<u8>(point) === DOT && count > 0 && point + 1 + count === end ? count : -1;
  }

  private isNumberTaken(text: usize, end: usize): bool {
    if (this.kind !== Kind.Inferred || (load<u8>(text) === ZERO && Bytes.digits(text, end) > 1)) return false;
    const decimals = this.decimals(text, end);
    return decimals >= 0 && this.takes >= (decimals ? Takes.Numbers : Takes.Integers);
  }

  private readDecimal(row: u32, text: usize, end: usize): bool {
    const decimals = this.decimals(text, end);
    if (decimals < 0) return false;
    const whole = Bytes.number(text, Bytes.digits(text, end)) as f64;
    const digits = whole * powerOfTen(decimals) + (Bytes.number(end - decimals, decimals) as f64);
    const exponent = this.detail - decimals;
    this.column(0).setNumber<f64>(row, exponent < 0 ? digits / powerOfTen(-exponent) : digits * powerOfTen(exponent));
    return true;
  }
}
