// The column store and the byte scanner, in AssemblyScript. ../segments/machine.ts is the JavaScript side.
import { Column } from './column';
import { Boundary, Field, Kind, Takes } from './field';
import { Keys } from './keys';
import { Layer } from './layer';

export { setWeight } from './dictionary';
export { encodeCodes, encodeFloats, encodeIntegers, greatest, least, page, valueCount } from './pages';
export { scan, scannedTo } from './scan';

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

export function newKeys(count: u32, needed: u32, joinsLists: bool): Keys {
  return new Keys(count, needed, joinsLists);
}

export function addKey(keys: Keys, text: usize, length: u32, claim: usize, marks: u32): void {
  keys.add(text, length, claim, marks);
}

export function newLayer(outer: Layer | null, keys: Keys | null, pattern: usize): Layer {
  const layer = new Layer(keys, pattern);
  if (outer) outer.next = layer;
  return layer;
}

export function freeLayer(layer: Layer): void {
  layer.free();
}

export function newField(layer: Layer, index: u32, kind: Kind, columns: usize, columnCount: u32): Field {
  const field = new Field(index, kind, columns, columnCount);
  layer.add(field);
  return field;
}

export function setBoundary(field: Field, boundary: Boundary, literal: usize, length: u32, stopLength: u32): void {
  field.boundary = boundary;
  field.literal = literal;
  field.literalLength = length;
  field.stopLength = stopLength;
}

export function setReading(field: Field, shape: usize, escape: u8, detail: i32): void {
  field.escape = escape;
  field.detail = detail;
  field.setShape(shape);
}

export function setTakes(field: Field, takes: Takes): void {
  field.takes = takes;
}

export function forgetCodes(field: Field): void {
  field.forget();
}

export function freeField(field: Field): void {
  field.free();
}
