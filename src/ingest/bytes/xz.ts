import { crc32 } from 'node:zlib';
import xz from 'xz-decompress';
import { afterPadding, compressionOf, type Decompressor } from './decompress.js';
import { CHUNK_BYTES, type SourceFile } from './file.js';

/** A checksum, the six bytes that it covers, and the mark. */
const FOOTER_BYTES = 12;
const FOOTER_MARK = 'YZ';

/** The decoder must be given one stream and no more, so its end is found first, by its footer. */
function streamEnd(file: SourceFile, start: number): number {
  for (let at = start; at < file.snapshot.size; at += CHUNK_BYTES) {
    const bytes = file.read(at, CHUNK_BYTES + FOOTER_BYTES);
    for (let mark = 9; (mark = bytes.indexOf(FOOTER_MARK, mark + 1)) >= 0;) {
      if (crc32(bytes.subarray(mark - 6, mark)) === bytes.readUInt32LE(mark - 10)) return at + mark + 2;
    }
  }
  return file.snapshot.size;
}

export const decompress: Decompressor = async function* (file, from, reached) {
  for (let start = from; start < file.snapshot.size;) {
    if (compressionOf(file.read(start, 6)) !== 'xz') return 'junk';
    const end = streamEnd(file, start);
    let exhausted = false;
    let readFailure: unknown;
    const pull = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
      exhausted = start === end;
      if (exhausted) return controller.close();
      try {
        const input = file.read(start, Math.min(CHUNK_BYTES, end - start));
        reached((start += input.length));
        controller.enqueue(input);
      } catch (error) {
        controller.error((readFailure = error));
      }
    };
    try {
      for await (const output of new xz.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 }))) {
        yield Buffer.from(output.buffer, output.byteOffset, output.length);
      }
    } catch {
      if (readFailure) throw readFailure;
      return exhausted && end === file.snapshot.size ? 'cut' : 'damaged';
    }
    start = afterPadding(file, end);
  }
  return 'whole';
};
