// The column store and the byte scanner, in AssemblyScript. ../segments/machine.ts is the JavaScript side.
import { Column } from './column';

export { setSeed } from './dictionary';
export { encodeCodes, encodeFloats, encodeIntegers, greatest, least, page, valueCount } from './pages';

export function allocate(bytes: u32): usize {
  return heap.alloc(bytes);
}

export function release(address: usize): void {
  heap.free(address);
}

export function newColumn(isText: bool): Column {
  return new Column(isText);
}

export function clearColumn(column: Column, rows: u32): void {
  column.clear(rows);
}

export function freeColumn(column: Column): void {
  column.free();
}

export function setText(column: Column, row: u32, text: usize, length: u32): void {
  column.setText(row, text, length);
}

export function setInteger(column: Column, row: u32, value: f64, factor: i32): void {
  column.setNumber<i64>(row, (value as i64) * factor);
}

export function setFloat(column: Column, row: u32, value: f64): void {
  column.setNumber<f64>(row, value);
}

export function dictionaryAddress(column: Column): usize {
  return column.dictionary.bytes;
}

export function dictionaryBytes(column: Column): u32 {
  return column.dictionary.used;
}

export function dictionaryCount(column: Column): u32 {
  return column.dictionary.count;
}
