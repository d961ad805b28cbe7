// Reads one field of many lines. There are tight loops for the values that most lines have: a text seen before, a short
// number, a time in the same hour as the last. Each gives the first line that has anything else.
import { Line } from './batch';
import { BACKSLASH, Bytes } from './bytes';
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
function prepare(field: Field, first: Line, last: Line): void {
  if (!isText(field)) return;
  const dictionary = field.column(0).dictionary;
  for (let line = first; line !== last; line = line.next) line.hash = Dictionary.hash(line.from, line.length);
  if (dictionary.count < ALWAYS_CACHED) return;
  let loaded: u32 = 0;
  for (let line = first; line !== last; line = line.next) {
    const slot = dictionary.slotOf(line.hash);
    const entry = dictionary.bytes + load<u32>(slot, 4);
    loaded += load<u8>(entry) + load<u8>(entry, 63);
    if (field.parts) loaded += load<u8>(field.parts + (load<u16>(slot) as u32) * PARTS_BYTES);
  }
  store<u32>(sink, loaded);
}

function readTexts(field: Field, row: u32, line: Line, last: Line): Line {
  const column = field.column(0);
  const dictionary = column.dictionary;
  for (; line !== last; line = line.next) {
    const code = dictionary.find(line.from, line.length, line.hash);
    if (!load<bool>(field.passed + code)) break;
    column.setCode(row + line.index, code);
    if (field.parts) field.setParts(row + line.index, code);
  }
  return line;
}

function readWholes(field: Field, row: u32, line: Line, last: Line): Line {
  const column = field.column(0);
  const lengths = field.wholeLengths;
  for (; line !== last; line = line.next) {
    const length = line.length;
    if ((ctz(~Bytes.digitBits(line.from)) as u32) < length || !((lengths >> length) & 1)) break;
    column.setNumber<i64>(row + line.index, Bytes.shortNumber(line.from, length));
  }
  return line;
}

function readTimes(field: Field, row: u32, line: Line, last: Line): Line {
  const column = field.column(0);
  const clock = changetype<Clock>(field.clock);
  for (; line !== last && clock.isInHour(line.from, line.length); line = line.next) {
    column.setNumber<i64>(row + line.index, clock.timeOf(line.from));
  }
  return line;
}

function readFamiliar(field: Field, row: u32, line: Line, last: Line): Line {
  if (isText(field)) return readTexts(field, row, line, last);
  if (field.kind === Kind.Whole) return readWholes(field, row, line, last);
  return field.kind === Kind.Time && field.digitsAreAlike ? readTimes(field, row, line, last) : line;
}

/** The batch's first line has `row`. Gives the first of these lines that it could not read, or else `last`. */
export function readValues(field: Field, row: u32, line: Line, last: Line): Line {
  const escape = field.escape;
  const lineTells = !escape || escape === BACKSLASH;
  prepare(field, line, last);
  for (; (line = readFamiliar(field, row, line, last)) !== last; line = line.next) {
    const isPlain = (lineTells && line.isPlain) || Bytes.arePlain(line.from, line.to, escape);
    if (isPlain && field.readPlain(row + line.index, line.from, line.to, line.hash)) continue;
    if (!field.memo.read(row + line.index, line.from, line.length)) break;
  }
  return line;
}
