import { Memo } from './ask';
import { Bytes, COLON, COMMA, DOT, STRIDE, ZERO } from './bytes';
import { Column } from './column';

const LONGEST: u32 = 48;
const NO_HOUR = u32.MAX_VALUE;

/** Milliseconds, from the digits after a decimal point. */
function fraction(at: usize, digits: u32): i64 {
  return Bytes.number(at, min<u32>(digits, 3)) * (digits === 1 ? 100 : digits === 2 ? 10 : 1);
}

/** Reads seconds or milliseconds since 1970, in the lengths that they have had since 2001. */
export function readEpoch(column: Column, row: u32, text: usize, length: u32): bool {
  const end = text + length;
  const whole = Bytes.digits(text, end);
  const decimals = whole === 10 && load<u8>(text, 10) === DOT && length > 11 ? Bytes.digits(text + 11, end) : 0;
  if (length !== (decimals ? 11 + decimals : whole) || (whole !== 10 && whole !== 13)) return false;
  const count = Bytes.number(text, whole);
  column.setNumber<i64>(row, 1000 * (whole === 13 ? count : count * 1000 + fraction(text + 11, decimals)));
  return true;
}

/**
 * Reads times that have `:MM:SS` in them, knowing nothing of calendars or zones: JavaScript reads each hour once, and
 * the minutes and seconds are added here.
 */
@unmanaged
export class Clock {
  /** The latest hour's text, with zeros for the digits that vary. */
  hour: usize = heap.alloc(LONGEST + STRIDE);
  /** By how much each byte of a time in that hour may exceed its byte there. */
  leeway: usize = heap.alloc(LONGEST);
  /** Of that text. No text is as long as `NO_HOUR`. */
  length: u32 = NO_HOUR;
  minuteAt: u32 = 0;
  fractionDigits: u32 = 0;
  /** In microseconds. */
  start: i64 = 0;

  constructor(public hours: Memo) {}

  read(column: Column, row: u32, text: usize, length: u32): bool {
    const isKnown =
      this.isInHour(text, length) || (this.findHour(column, row, text, length) && this.isInHour(text, length));
    if (isKnown) column.setNumber<i64>(row, this.timeOf(text));
    return isKnown;
  }

  @inline
  isInHour(text: usize, length: u32): bool {
    const excess = v128.or(v128.or(this.excess(text, 0), this.excess(text, 16)), this.excess(text, 32));
    return length === this.length && !v128.any_true(excess);
  }

  /** In microseconds, for a text that is in the hour. */
  @inline
  timeOf(text: usize): i64 {
    const at = text + this.minuteAt;
    const digits = load<u64>(at) & (((0x0f as u64) << 32) | 0x0f000f0f);
    const pairs = (digits * 10 + (digits >> 8)) as u32;
    const seconds = (pairs & 0xff) * 60 + (pairs >> 24);
    const milliseconds = this.fractionDigits ? fraction(at + 6, this.fractionDigits) : 0;
    return this.start + (seconds as i64) * 1_000_000 + milliseconds * 1000;
  }

  free(): void {
    this.hours.free();
    heap.free(this.hour);
    heap.free(this.leeway);
    heap.free(changetype<usize>(this));
  }

  @inline
  private excess(text: usize, at: usize): v128 {
    return i8x16.sub_sat_u(i8x16.sub(v128.load(text + at), v128.load(this.hour + at)), v128.load(this.leeway + at));
  }

  private findHour(column: Column, row: u32, text: usize, length: u32): bool {
    this.length = NO_HOUR;
    if (length > LONGEST) return false;
    const end = text + length;
    let at = text;
    // The last two of `2025:10:00:00`, and not the offset after them.
    do {
      at = Bytes.find(COLON, at, end) + 1;
      if (at + 5 > end) return false;
    } while (
      Bytes.digits(at, end) !== 2 ||
      load<u8>(at, 2) !== COLON ||
      Bytes.digits(at + 3, end) !== 2 ||
      (at + 5 < end && load<u8>(at, 5) === COLON)
    );
    const hasFraction = at + 6 < end && (load<u8>(at, 5) === DOT || load<u8>(at, 5) === COMMA);
    this.fractionDigits = hasFraction ? Bytes.digits(at + 6, end) : 0;
    this.minuteAt = (at - text) as u32;
    memory.copy(this.hour, text, length);
    memory.fill(this.leeway, 0xff, LONGEST);
    memory.fill(this.leeway, 0, length);
    for (let index: u32 = 0; index < 6 + this.fractionDigits; index++) {
      if (index === 2 || index === 5) continue;
      store<u8>(this.hour + this.minuteAt + index, ZERO);
      store<u8>(this.leeway + this.minuteAt + index, index === 0 || index === 3 ? 5 : 9);
    }
    if (!this.hours.read(row, this.hour, length, this.minuteAt, this.fractionDigits)) return false;
    this.start = load<i64>(column.numbers + (row << 3));
    this.length = length;
    return true;
  }
}
