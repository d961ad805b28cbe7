import type { SourceFile } from '../bytes/file.js';
import { LF } from '../bytes/lines.js';

/** Threads finish together with small pieces, and queries open fewer files with large ones. */
const PIECE_BYTES = { least: 4 << 20, most: 128 << 20 };
const PIECES_WANTED = 16;
const SEARCH_BYTES = 1 << 16;

/** Cuts a plain file, from `start` on, into ranges of whole lines. The last may lack its end. */
export function rangesOf(file: SourceFile, start: number, pieceBytes?: number): [number, number][] {
  const { size } = file.snapshot;
  const even = Math.ceil((size - start) / PIECES_WANTED);
  const step = pieceBytes ?? Math.min(PIECE_BYTES.most, Math.max(PIECE_BYTES.least, even));
  const cuts = [start];
  for (let position = start + step; position < size; position += step) {
    const from = Math.max(cuts.at(-1)!, position - SEARCH_BYTES);
    const found = file.read(from, position - from).lastIndexOf(LF);
    if (found >= 0) cuts.push(from + found + 1);
  }
  cuts.push(size);
  return cuts.slice(1).map((end, index) => [cuts[index], end]);
}
