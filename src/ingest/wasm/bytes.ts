export const TAB: u8 = 0x09;
export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const SPACE: u8 = 0x20;
export const QUOTE: u8 = 0x22;
export const COMMA: u8 = 0x2c;
export const DASH: u8 = 0x2d;
export const DOT: u8 = 0x2e;
export const ZERO: u8 = 0x30;
export const COLON: u8 = 0x3a;
export const BACKSLASH: u8 = 0x5c;

/**
 * Four vectors. Most texts fit in them, so a loop by strides runs once, and the processor need not guess how often.
 * It reads past the end of a text, so every buffer has this much room after its own.
 */
export const STRIDE: u32 = 64;

/** A stride of set bits, then a stride of zeros. */
const edge = memory.data(2 * STRIDE, 16);
memory.fill(edge, 0xff, STRIDE);

/** Searches that look at sixteen or more bytes at a time, and so past `end`. */
export class Bytes {
  /** The address of a stride whose first `length` bytes have all their bits set. */
  @inline
  static mask(length: u32): usize {
    return edge + STRIDE - min(length, STRIDE);
  }

  /** A bit for each byte of four vectors. */
  @inline
  static bits(a: v128, b: v128, c: v128, d: v128): u64 {
    const low: u32 = i8x16.bitmask(a) | (i8x16.bitmask(b) << 16);
    const high: u32 = i8x16.bitmask(c) | (i8x16.bitmask(d) << 16);
    return (low as u64) | ((high as u64) << 32);
  }

  /** As `find`, for texts that may well be long. Every lane of `wanted` holds the byte. */
  @inline
  static findFar(wanted: v128, at: usize, end: usize): usize {
    do {
      const found = Bytes.bits(
        i8x16.eq(v128.load(at), wanted),
        i8x16.eq(v128.load(at, 16), wanted),
        i8x16.eq(v128.load(at, 32), wanted),
        i8x16.eq(v128.load(at, 48), wanted),
      );
      if (found) return min(at + (ctz(found) as usize), end);
    } while ((at += STRIDE) < end);
    return end;
  }

  /** As `same`, for texts that may well be long. */
  @inline
  static sameFar(a: usize, b: usize, length: u32): bool {
    while (true) {
      const mask = Bytes.mask(length);
      const first = v128.or(Bytes.differences(a, b, mask, 0), Bytes.differences(a, b, mask, 16));
      const second = v128.or(Bytes.differences(a, b, mask, 32), Bytes.differences(a, b, mask, 48));
      if (v128.any_true(v128.or(first, second))) return false;
      if (length <= STRIDE) return true;
      length -= STRIDE;
      a += STRIDE;
      b += STRIDE;
    }
  }

  @inline
  private static differences(a: usize, b: usize, mask: usize, at: usize): v128 {
    return v128.and(v128.xor(v128.load(a + at), v128.load(b + at)), v128.load(mask + at));
  }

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

  /** The first quote from `at` on that no backslash escapes, or `end`. */
  static closingQuote(at: usize, end: usize): usize {
    for (let quote: usize; (quote = Bytes.findFar(i8x16.splat(QUOTE), at, end)) < end; at = quote + 1) {
      let before = quote;
      while (before > at && load<u8>(before - 1) === BACKSLASH) before--;
      if ((quote - before) % 2 === 0) return quote;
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
  static shortNumber(at: usize, count: u32): i64 {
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
