import { Bytes, STRIDE } from './bytes';

const MIX = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;
const SLOT_BYTES = 8;

/** Chosen at random, so that no log can be written to make its values collide. Codes do not depend on them. */
const weights = memory.data(STRIDE, 16);

export function setWeight(index: u32, value: u32): void {
  store<u16>(weights + (index << 1), value | 1);
}

/** The distinct byte strings of one row group, each with a code that counts from 1. */
@unmanaged
export class Dictionary {
  /** A length of four bytes and then the bytes, for each entry: a Parquet dictionary page as it stands. */
  bytes: usize = heap.alloc(1024 + STRIDE);
  used: u32 = 0;
  count: u32 = 0;
  capacity: u32 = 1024;
  /** An open hash table. A slot is 16 bits of the hash, the code, and the entry's offset in `bytes`. */
  slots: usize = 0;
  mask: u32 = 0;

  constructor() {
    this.resize(256);
  }

  /** A weighted sum of the text's pairs of bytes, stirred after each stride. */
  @inline
  static hash(text: usize, length: u32): u64 {
    let lanes = Dictionary.weighted(text, length);
    for (let at = STRIDE; at < length; at += STRIDE) {
      lanes = i32x4.mul(v128.xor(lanes, i32x4.shr_u(lanes, 15)), i32x4.splat(MIX as i32));
      lanes = i32x4.add(lanes, Dictionary.weighted(text + at, length - at));
    }
    const half = ((i64x2.extract_lane(lanes, 0) as u64) + length) * MIX;
    const hash = (rotl<u64>(half, 32) ^ i64x2.extract_lane(lanes, 1)) * MIX;
    return (hash ^ (hash >> 32)) * MIX;
  }

  @inline
  private static weighted(text: usize, length: u32): v128 {
    const mask = Bytes.mask(length);
    return i32x4.add(
      i32x4.add(Dictionary.term(text, mask, 0), Dictionary.term(text, mask, 16)),
      i32x4.add(Dictionary.term(text, mask, 32), Dictionary.term(text, mask, 48)),
    );
  }

  @inline
  private static term(text: usize, mask: usize, at: usize): v128 {
    return i32x4.dot_i16x8_s(v128.and(v128.load(text + at), v128.load(mask + at)), v128.load(weights + at));
  }

  /** The code of a text, which is added if it is new. */
  codeOf(text: usize, length: u32): u32 {
    // Of methods, protocols and dashes, the first is most likely the usual one.
    if (this.count > 0 && load<u32>(this.bytes) === length && Bytes.same(this.bytes + 4, text, length)) return 1;
    return this.codeByHash(text, length, Dictionary.hash(text, length));
  }

  /** The first slot to try for a hash. */
  @inline
  slotOf(hash: u64): usize {
    return this.slots + (((hash >> 40) as u32) & this.mask) * SLOT_BYTES;
  }

  /** The code of a text, or 0 if it is new. */
  @inline
  find(text: usize, length: u32, hash: u64): u32 {
    const tag = ((hash >> 24) as u32) & 0xffff;
    let index = (hash >> 40) as u32;
    while (true) {
      const slot = this.slots + (index++ & this.mask) * SLOT_BYTES;
      const head = load<u32>(slot);
      if (head === 0) return 0;
      if (head >> 16 !== tag) continue;
      const entry = this.bytes + load<u32>(slot, 4);
      if (load<u32>(entry) === length && Bytes.sameFar(entry + 4, text, length)) return head & 0xffff;
    }
  }

  @inline
  codeByHash(text: usize, length: u32, hash: u64): u32 {
    const tag = ((hash >> 24) as u32) & 0xffff;
    let index = (hash >> 40) as u32;
    while (true) {
      const slot = this.slots + (index++ & this.mask) * SLOT_BYTES;
      const head = load<u32>(slot);
      if (head === 0) {
        store<u32>(slot, (tag << 16) | (this.count + 1));
        store<u32>(slot, this.used, 4);
        const code = this.append(text, length);
        if (code * 2 > this.mask) this.resize((this.mask + 1) * 2);
        return code;
      }
      if (head >> 16 !== tag) continue;
      const entry = this.bytes + load<u32>(slot, 4);
      if (load<u32>(entry) === length && Bytes.sameFar(entry + 4, text, length)) return head & 0xffff;
    }
  }

  /** Adds an entry without looking for an equal one. Parquet allows a dictionary to repeat itself. */
  append(text: usize, length: u32): u32 {
    const end = this.used + 4 + length;
    if (end > this.capacity) {
      this.capacity = end * 2;
      this.bytes = heap.realloc(this.bytes, this.capacity + STRIDE);
    }
    const entry = this.bytes + this.used;
    store<u32>(entry, length);
    for (let at: u32 = 0; at < length; at += STRIDE) {
      v128.store(entry + at, v128.load(text + at), 4);
      v128.store(entry + at, v128.load(text + at, 16), 20);
      v128.store(entry + at, v128.load(text + at, 32), 36);
      v128.store(entry + at, v128.load(text + at, 48), 52);
    }
    this.used = end;
    return ++this.count;
  }

  clear(): void {
    if (this.count > 0) memory.fill(this.slots, 0, (this.mask + 1) * SLOT_BYTES);
    this.count = this.used = 0;
  }

  free(): void {
    heap.free(this.bytes);
    heap.free(this.slots);
    heap.free(changetype<usize>(this));
  }

  private resize(slotCount: u32): void {
    const slots = heap.alloc(slotCount * SLOT_BYTES);
    memory.fill(slots, 0, slotCount * SLOT_BYTES);
    if (this.slots) {
      for (let old = this.slots; old <= this.slots + this.mask * SLOT_BYTES; old += SLOT_BYTES) {
        if (load<u32>(old) === 0) continue;
        const entry = this.bytes + load<u32>(old, 4);
        let index = (Dictionary.hash(entry + 4, load<u32>(entry)) >> 40) as u32;
        while (load<u32>(slots + (index &= slotCount - 1) * SLOT_BYTES)) index++;
        store<u64>(slots + index * SLOT_BYTES, load<u64>(old));
      }
      heap.free(this.slots);
    }
    this.slots = slots;
    this.mask = slotCount - 1;
  }
}
