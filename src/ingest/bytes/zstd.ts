import { ZSTDDecoder } from 'zstddec/stream';
import { afterPadding, compressionOf, type Decompressor } from './decompress.js';
import type { SourceFile } from './file.js';

const INPUT_BYTES = 1 << 14;
const REPEATED_BYTE_BLOCK = 1;

/** Where a frame ends, by its block headers (RFC 8878). That is past the end of the file if the frame is cut. */
function frameEnd(file: SourceFile, start: number): number {
  const header = file.read(start, 8);
  if (header.length < 8) return Infinity;
  const skippable = header[0] !== 0x28;
  if (skippable) return start + 8 + header.readUInt32LE(4);
  const flags = header[4];
  const singleSegment = (flags >> 5) & 1;
  let at = start + 6 - singleSegment + [0, 1, 2, 4][flags & 3] + [singleSegment, 2, 4, 8][flags >> 6];
  for (let last = 0; !last;) {
    if (at + 3 > file.snapshot.size) return Infinity;
    const block = file.read(at, 3).readUIntLE(0, 3);
    last = block & 1;
    at += 3 + (((block >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : block >> 3);
  }
  return at + (flags & 4);
}

export const decompress: Decompressor = async function* (file, from, reached) {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  for (let start = from; start < file.snapshot.size;) {
    if (compressionOf(file.read(start, 4)) !== 'zstd') return 'junk';
    const end = frameEnd(file, start);
    let stopped = false;
    // The decoder does not report damage: it stops taking input and yields nothing, for ever.
    let idle = 0;
    const outputs = decoder.decodeStreaming(
      (function* () {
        for (const input of file.chunks(start, Math.min(end, file.snapshot.size), INPUT_BYTES)) {
          if (stopped) return;
          idle = 0;
          reached((start += input.length));
          yield input;
        }
      })(),
    );
    const next = (): Uint8Array | 'whole' | 'cut' | 'damaged' => {
      try {
        const { done, value } = outputs.next();
        return done ? 'whole' : value.length === 0 && ++idle > 8 ? 'damaged' : value;
      } catch (error) {
        if (error instanceof Error && error.message.startsWith('Incomplete stream')) return 'cut';
        throw error;
      }
    };
    let output = next();
    try {
      for (; typeof output !== 'string'; output = next()) yield Buffer.from(output.buffer);
    } finally {
      // Its memory is freed only when it runs to the end of its input.
      stopped = true;
      while (typeof output !== 'string') output = next();
    }
    if (output !== 'whole') return end > file.snapshot.size ? output : 'damaged';
    start = afterPadding(file, end);
  }
  return 'whole';
};
