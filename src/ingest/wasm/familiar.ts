// Tight loops for the values that most lines have: a text seen before, a short number, a time in the same hour as the
// last. Each gives the first line, from `index` on, that has anything else.
import { Line } from './batch';
import { Bytes } from './bytes';
import { Clock } from './clock';
import { Dictionary } from './dictionary';
import { Field, Kind, PARTS_BYTES } from './field';

/** A dictionary with fewer entries stays in the processor's cache by itself. */
const ALWAYS_CACHED: u32 = 256;

/** WebAssembly has no prefetch. A load whose value ends up here does the same. */
const sink = memory.data(4);

function isText(field: Field): bool {
  return field.kind >= Kind.Text && field.kind <= Kind.Request;
}

/** Hashes the batch's texts, and brings what looking them up will need into the processor's cache. */
export function prepare(field: Field, count: u32): void {
  if (!isText(field)) return;
  const dictionary = field.column(0).dictionary;
  const last = Line.at(count);
  for (let line = Line.at(0); line !== last; line = line.next) line.hash = Dictionary.hash(line.from, line.length);
  if (dictionary.count < ALWAYS_CACHED) return;
  let loaded: u32 = 0;
  for (let line = Line.at(0); line !== last; line = line.next) {
    const slot = dictionary.slotOf(line.hash);
    const entry = dictionary.bytes + load<u32>(slot, 4);
    loaded += load<u8>(entry) + load<u8>(entry, 63);
    if (field.parts) loaded += load<u8>(field.parts + (load<u16>(slot) as u32) * PARTS_BYTES);
  }
  store<u32>(sink, loaded);
}

function readTexts(field: Field, row: u32, index: u32, count: u32): u32 {
  const column = field.column(0);
  const dictionary = column.dictionary;
  for (let line = Line.at(index); index < count; index++, line = line.next) {
    const code = dictionary.find(line.from, line.length, line.hash);
    if (!load<bool>(field.passed + code)) break;
    column.setCode(row + index, code);
    if (field.parts) field.setParts(row + index, code);
  }
  return index;
}

function readWholes(field: Field, row: u32, index: u32, count: u32): u32 {
  const column = field.column(0);
  const lengths = field.wholeLengths;
  for (let line = Line.at(index); index < count; index++, line = line.next) {
    const length = line.length;
    if ((ctz(~Bytes.digitBits(line.from)) as u32) < length || !((lengths >> length) & 1)) break;
    column.setNumber<i64>(row + index, Bytes.shortNumber(line.from, length));
  }
  return index;
}

function readTimes(field: Field, row: u32, index: u32, count: u32): u32 {
  const column = field.column(0);
  const clock = changetype<Clock>(field.clock);
  for (let line = Line.at(index); index < count && clock.isInHour(line.from, line.length); index++, line = line.next) {
    column.setNumber<i64>(row + index, clock.timeOf(line.from));
  }
  return index;
}

/** The batch's first line goes into `row`. */
export function readFamiliar(field: Field, row: u32, index: u32, count: u32): u32 {
  if (isText(field)) return readTexts(field, row, index, count);
  if (field.kind === Kind.Whole) return readWholes(field, row, index, count);
  return field.kind === Kind.Time && field.digitsAreAlike ? readTimes(field, row, index, count) : index;
}
