export const TAB: u8 = 0x09;
export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const SPACE: u8 = 0x20;
export const QUOTE: u8 = 0x22;
export const DASH: u8 = 0x2d;
export const DOT: u8 = 0x2e;
export const ZERO: u8 = 0x30;
export const COLON: u8 = 0x3a;
export const BACKSLASH: u8 = 0x5c;

/** Searches that look at sixteen bytes at a time, and so a little past `end`. */
export class Bytes {
  /** The first `byte` from `at` on, or `end`. */
  @inline
  static find(byte: u8, at: usize, end: usize): usize {
    const wanted = i8x16.splat(byte);
    for (; at < end; at += 16) {
      const found = i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
      if (found) return min(at + ctz(found), end);
    }
    return end;
  }

  /** Whether the text is ASCII, and without `escape`. */
  @inline
  static arePlain(at: usize, end: usize, escape: u8): bool {
    for (; at < end; at += 16) {
      const bytes = v128.load(at);
      const found = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(escape))));
      if (found) return at + ctz(found) >= end;
    }
    return true;
  }

  @inline
  static same(a: usize, b: usize, length: u32): bool {
    for (; length > 16; length -= 16, a += 16, b += 16) {
      if (v128.any_true(v128.xor(v128.load(a), v128.load(b)))) return false;
    }
    return (ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)))) as u32) >= length;
  }

  /** A bit for each of the sixteen bytes that is a digit. */
  @inline
  static digitBits(at: usize): u32 {
    return i8x16.bitmask(i8x16.lt_u(i8x16.sub(v128.load(at), i8x16.splat(ZERO)), i8x16.splat(10)));
  }

  /** How many digits there are in a row, up to sixteen. */
  @inline
  static digits(at: usize, end: usize): u32 {
    return min<u32>(ctz(~Bytes.digitBits(at)), (end - at) as u32);
  }

  /** The value of up to sixteen digits. */
  @inline
  static number(at: usize, count: u32): i64 {
    if (count <= 8) return Bytes.shortNumber(at, count);
    return Bytes.shortNumber(at, count - 8) * 100_000_000 + Bytes.shortNumber(at + count - 8, 8);
  }

  /** Joins the digits in pairs, then in fours, then all eight, without a branch. */
  @inline
  private static shortNumber(at: usize, count: u32): i64 {
    const half = (32 - 4 * count) as u64;
    let digits = ((load<u64>(at) << half) << half) & Bytes.twice(0x0f0f0f0f);
    digits = (digits * 10 + (digits >> 8)) & Bytes.twice(0x00ff00ff);
    digits = (digits * 100 + (digits >> 16)) & Bytes.twice(0x0000ffff);
    return (digits * 10_000 + (digits >> 32)) & 0xffffffff;
  }

  @inline
  private static twice(half: u64): u64 {
    return (half << 32) | half;
  }
}
