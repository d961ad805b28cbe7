import { Memo } from './ask';
import { Bytes, COLON, DOT, ZERO } from './bytes';
import { Column } from './column';

const LONGEST: u32 = 48;
const COMMA: u8 = 0x2c;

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
  /** The latest hour's text, with zeros where `varying` has a bit. */
  hour: usize = heap.alloc(LONGEST * 2);
  length: u32 = 0;
  varying: u64 = 0;
  minuteAt: u32 = 0;
  fractionDigits: u32 = 0;
  /** In microseconds. */
  start: i64 = 0;

  constructor(public hours: Memo) {}

  @inline
  read(column: Column, row: u32, text: usize, length: u32): bool {
    if (!this.isInHour(text, length) && !this.findHour(column, row, text, length)) return false;
    const at = text + this.minuteAt;
    const minutes = (load<u8>(at) & 15) * 10 + (load<u8>(at, 1) & 15);
    const seconds = (load<u8>(at, 3) & 15) * 10 + (load<u8>(at, 4) & 15);
    if (minutes > 59 || seconds > 59) return false;
    const milliseconds = this.fractionDigits ? fraction(at + 6, this.fractionDigits) : 0;
    column.setNumber<i64>(row, this.start + (((minutes as i64) * 60 + seconds) * 1000 + milliseconds) * 1000);
    return true;
  }

  free(): void {
    this.hours.free();
    heap.free(this.hour);
    heap.free(changetype<usize>(this));
  }

  @inline
  private isInHour(text: usize, length: u32): bool {
    if (length !== this.length) return false;
    let good: u64 = 0;
    for (let at: u32 = 0; at < length; at += 16) {
      const varying = (this.varying >> at) as u32;
      const equal = i8x16.bitmask(i8x16.eq(v128.load(text + at), v128.load(this.hour + at)));
      good |= ((equal | (Bytes.digitBits(text + at) & varying)) as u64) << at;
    }
    return length > 0 && (ctz(~good) as u32) >= length;
  }

  private findHour(column: Column, row: u32, text: usize, length: u32): bool {
    this.length = 0;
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
    this.varying = (((((1 as u64) << this.fractionDigits) - 1) << 6) | 0b11011) << this.minuteAt;
    for (let index: u32 = 0; index < length; index++) {
      store<u8>(this.hour + index, (this.varying >> index) & 1 ? ZERO : load<u8>(text + index));
    }
    if (!this.hours.read(row, this.hour, length, this.minuteAt, this.fractionDigits)) return false;
    this.start = load<i64>(column.numbers + (row << 3));
    this.length = length;
    return true;
  }
}
