import xz from 'xz-decompress';
import type { Decompressor } from './decompress.js';
import { CHUNK_BYTES, type SourceFile } from './file.js';

const HEADER_MARK = Buffer.from('fd377a585a00', 'hex');
const FOOTER_MARK = 'YZ';

/** Where the bytes before `end` stop being padding. */
function beforePadding(file: SourceFile, end: number): number {
  for (let at = end; at > 0; at -= 4096) {
    const start = Math.max(0, at - 4096);
    const found = file.read(start, at - start).findLastIndex((byte) => byte !== 0);
    if (found >= 0) return start + found + 1;
  }
  return 0;
}

const endsStream = (file: SourceFile, end: number): boolean =>
  file.read(Math.max(0, beforePadding(file, end) - 2), 2).toString('latin1') === FOOTER_MARK;

/** The decoder stops after one stream and does not say where, so the next is found by a footer and header in a row. */
function nextStream(file: SourceFile, start: number): number {
  for (let at = start + 1; at < file.snapshot.size; at += CHUNK_BYTES) {
    const bytes = file.read(at, CHUNK_BYTES + HEADER_MARK.length);
    for (let found = bytes.indexOf(HEADER_MARK); found >= 0; found = bytes.indexOf(HEADER_MARK, found + 1)) {
      if (endsStream(file, at + found)) return at + found;
    }
  }
  return file.snapshot.size;
}

export const decompress: Decompressor = async function* (file, reached) {
  for (let start = 0; start < file.snapshot.size;) {
    const end = nextStream(file, start);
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
    if (!endsStream(file, end)) return 'junk';
    start = end;
  }
  return 'whole';
};
