// Encodes a column as the body of a Parquet data page (version 1): definition levels, then the values that are there.
import { CELLS, Column } from './column';

const DELTA_BLOCK: u32 = 512;

export const page = heap.alloc(CELLS * 9);
/** What the last page held: how many values and, if they were integers, the least and the greatest. */
export let valueCount: u32 = 0;
export let least: i64 = 0;
export let greatest: i64 = 0;

let out: usize = 0;

function putByte(value: u32): void {
  store<u8>(out++, value);
}

function putVarint(value: u64): void {
  for (; value > 0x7f; value >>= 7) putByte((value as u32) | 0x80);
  putByte(value as u32);
}

function putZigzag(value: i64): void {
  putVarint((value << 1) ^ (value >> 63));
}

function putRun(length: u32, value: u32): void {
  putVarint(length << 1);
  putByte(value);
}

function putLevels(column: Column, rows: u32): void {
  const groups = (rows + 7) >> 3;
  out = page + 4;
  putVarint((groups << 1) | 1);
  let present: u32 = 0;
  for (let group: u32 = 0; group < groups; group++) {
    const bits = i16x8.bitmask(i16x8.ne(v128.load(column.codes + (group << 4)), i16x8.splat(0)));
    store<u8>(out + group, bits);
    present += popcnt(bits);
  }
  out += groups;
  if (present === 0 || present === rows) {
    out = page + 4;
    putRun(rows, present ? 1 : 0);
  }
  store<u32>(page, out - page - 4);
  valueCount = present;
}

function putCodes<T>(column: Column, rows: u32): void {
  const groups = (valueCount + 7) >> 3;
  putByte(sizeof<T>() * 8);
  putVarint((groups << 1) | 1);
  const codes = column.codes;
  let at = out;
  let row: u32 = 0;
  for (; valueCount === rows && row + 8 <= rows; row += 8, at += 8 * sizeof<T>()) {
    const eight = i16x8.sub(v128.load(codes + (row << 1)), i16x8.splat(1));
    v128.store(at, sizeof<T>() === 1 ? i8x16.narrow_i16x8_u(eight, eight) : eight);
  }
  for (; row < rows; row++) {
    const code = load<u16>(codes + (row << 1)) as u32;
    store<T>(at, (code - 1) as T);
    at += select<usize>(sizeof<T>(), 0, code);
  }
  out += groups * 8 * sizeof<T>();
  memory.fill(at, 0, out - at);
}

/** Moves the numbers that are there to the front. */
function closeGaps(column: Column, rows: u32): void {
  if (valueCount === rows) return;
  let at = column.numbers;
  for (let row: u32 = 0; row < rows; row++) {
    store<u64>(at, load<u64>(column.numbers + (row << 3)));
    at += column.code(row) << 3;
  }
}

/** A block of DELTA_BINARY_PACKED with one miniblock. `from` is the value before its first. */
function putDeltas(from: usize, count: u32): void {
  const end = from + (count << 3);
  let low = i64.MAX_VALUE;
  let high = i64.MIN_VALUE;
  let lowValue = least;
  let highValue = greatest;
  for (let at = from; at < end; at += 8) {
    const value = load<i64>(at, 8);
    const delta = value - load<i64>(at);
    low = min(low, delta);
    high = max(high, delta);
    lowValue = min(lowValue, value);
    highValue = max(highValue, value);
  }
  least = lowValue;
  greatest = highValue;
  // Whole bytes take a little more room than bits would, and one store each.
  const width = ((71 - clz(high - low)) >> 3) as u32;
  putZigzag(low);
  putByte(width * 8);
  let to = out;
  for (let at = from; width && at < end; at += 8, to += width) store<i64>(to, load<i64>(at, 8) - load<i64>(at) - low);
  out += DELTA_BLOCK * width;
  memory.fill(to, 0, out - to);
}

// Each of these leaves the page in `page` and gives its length. The column can then only be cleared.

export function encodeCodes(column: Column, rows: u32): u32 {
  putLevels(column, rows);
  if (valueCount === 0) return (out - page) as u32;
  if (column.dictionary.count > 256) putCodes<u16>(column, rows);
  else if (column.dictionary.count > 1) putCodes<u8>(column, rows);
  else {
    putByte(8);
    putRun(valueCount, 0);
  }
  return (out - page) as u32;
}

export function encodeFloats(column: Column, rows: u32): u32 {
  putLevels(column, rows);
  closeGaps(column, rows);
  memory.copy(out, column.numbers, valueCount << 3);
  return (out - page + (valueCount << 3)) as u32;
}

export function encodeIntegers(column: Column, rows: u32): u32 {
  putLevels(column, rows);
  if (valueCount === 0) return (out - page) as u32;
  closeGaps(column, rows);
  least = greatest = load<i64>(column.numbers);
  putVarint(DELTA_BLOCK);
  putVarint(1);
  putVarint(valueCount);
  putZigzag(least);
  for (let done: u32 = 1; done < valueCount; done += DELTA_BLOCK) {
    putDeltas(column.numbers + ((done - 1) << 3), min(DELTA_BLOCK, valueCount - done));
  }
  return (out - page) as u32;
}
