// The package's stream inflates all that it is given at once, however much that is. Its block decoder can be pulled.
import { createRequire } from 'node:module';
import { afterPadding, compressionOf, type Decompressor } from './decompress.js';
import { CHUNK_BYTES } from './file.js';

type Bits = { bytesRead: number };
const require = createRequire(import.meta.url);
const bitsOf = require('unbzip2-stream/lib/bit_iterator.js') as (next: () => Buffer) => Bits;
const decoder = require('unbzip2-stream/lib/bzip2.js') as {
  /** Gives the block size, in units of 100,000 bytes. */
  header(bits: Bits): number;
  /** Decodes one block. Gives the stream's checksum so far, or null at its end. */
  decompress(bits: Bits, put: (byte: number) => void, work: Int32Array, size: number, checksum: number): number | null;
};

class OutOfInput extends Error {}

export const decompress: Decompressor = async function* (file, from, reached) {
  let output = Buffer.allocUnsafe(4 * CHUNK_BYTES);
  let length = 0;
  const put = (byte: number): void => {
    if (length === output.length) output = Buffer.concat([output], 2 * length);
    output[length++] = byte;
  };

  for (let start = from; start < file.snapshot.size;) {
    if (compressionOf(file.read(start, 10)) !== 'bzip2') return 'junk';
    const chunks = file.chunks(start);
    let readFailure: unknown;
    const bits = bitsOf(() => {
      try {
        const { done, value } = chunks.next();
        if (!done) return value;
      } catch (error) {
        readFailure = error;
      }
      throw new OutOfInput();
    });
    const work = new Int32Array(100_000 * decoder.header(bits));
    for (let checksum: number | null = 0; checksum !== null;) {
      length = 0;
      try {
        checksum = decoder.decompress(bits, put, work, work.length, checksum);
      } catch (error) {
        if (readFailure) throw readFailure;
        return error instanceof OutOfInput ? 'cut' : 'damaged';
      }
      reached(start + bits.bytesRead);
      yield output.subarray(0, length);
    }
    start = afterPadding(file, start + bits.bytesRead);
  }
  return 'whole';
};
