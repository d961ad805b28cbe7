import { CHUNK_BYTES } from './file.js';

export const MAX_LINE_BYTES = 4 << 20;
export const LF = 0x0a;
const EXCERPT_BYTES = 1000;

/** So many NULs in a row are not text: they are the hole left by a crash, or by truncating a file that is open. */
const HOLE = '\0\0\0\0';
const shrinkHoles = (text: string): string => text.replace(/\0{5,}/g, HOLE);

export interface LineSink {
  /** Whole lines, each with its LF. The bytes are overwritten after the call. */
  take(block: Buffer): void;
  /** One line that cannot be given whole, and how it begins. */
  refuse(reason: string, excerpt: Buffer): void;
}

/** Regroups chunks into blocks of whole lines, in bounded memory. The lines do not depend on where chunks end. */
export class LineAssembler {
  readonly #sink: LineSink;
  #partial = Buffer.allocUnsafe(4096);
  #length = 0;

  constructor(sink: LineSink) {
    this.#sink = sink;
  }

  /** The start of the line in progress. */
  get unfinished(): Buffer {
    return this.#partial.subarray(0, this.#length);
  }

  push(bytes: Buffer): void {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const chunk = bytes.subarray(at, at + CHUNK_BYTES);
      const end = chunk.lastIndexOf(LF) + 1;
      const start = end > 0 && this.#length > 0 ? chunk.indexOf(LF) + 1 : 0;
      if (start > 0) {
        this.#keep(chunk.subarray(0, start - 1));
        this.end();
      }
      if (end > start) this.#sink.take(chunk.subarray(start, end));
      this.#keep(chunk.subarray(end));
    }
  }

  /** Ends the line in progress, if any. With a reason, that line is known to be incomplete. */
  end(reason?: string): void {
    if (this.#length === 0) return;
    if (this.#length > MAX_LINE_BYTES) reason = `the line is longer than ${MAX_LINE_BYTES >> 20} MB`;
    if (reason) {
      this.#sink.refuse(reason, this.#partial.subarray(0, Math.min(this.#length, EXCERPT_BYTES)));
    } else {
      this.#partial[this.#length] = LF;
      this.#sink.take(this.#partial.subarray(0, this.#length + 1));
    }
    this.#length = 0;
  }

  #keep(part: Buffer): void {
    if (this.#length > MAX_LINE_BYTES) return;
    if (part.includes(0)) {
      const from = Math.max(0, this.#length - HOLE.length);
      part = Buffer.from(
        shrinkHoles(this.#partial.toString('latin1', from, this.#length) + part.toString('latin1')),
        'latin1',
      );
      this.#length = from;
    }
    const needed = this.#length + part.length + 1;
    if (needed > this.#partial.length) this.#partial = Buffer.concat([this.#partial], 2 * needed);
    this.#length += part.copy(this.#partial, this.#length);
  }
}

// eslint-disable-next-line no-control-regex
const ODD = /[\r\0\x1a\ufeff]/;

function trimmed(line: string): string {
  let start = 0;
  let end = line.length;
  while (start < end && '\0\ufeff'.includes(line[start])) start++;
  // Ctrl-Z ends a file from DOS.
  while (end > start && '\r\0\x1a'.includes(line[end - 1])) end--;
  return line.slice(start, end);
}

/** A lone CR ends a line, except between double quotes, where it is part of a field. */
function splitAtReturns(text: string): string[] {
  const lines: string[] = [];
  let start = 0;
  let quoted = false;
  for (const { 0: mark, index } of text.matchAll(/\\["\\]|["\r]/g)) {
    if (mark === '"') quoted = !quoted;
    if (mark !== '\r' || quoted) continue;
    lines.push(text.slice(start, index));
    start = index + 1;
  }
  return [...lines, text.slice(start)];
}

/** Calls `visit` with each line in a decoded block, without line ends, byte-order marks and holes. */
export function eachLine(block: string, visit: (line: string) => void): void {
  const isPlain = !ODD.test(block);
  for (let start = 0, end; (end = block.indexOf('\n', start)) >= 0; start = end + 1) {
    const line = isPlain ? block.slice(start, end) : trimmed(block.slice(start, end));
    if (isPlain || !ODD.test(line)) visit(line);
    else for (const part of shrinkHoles(line).split(HOLE).flatMap(splitAtReturns)) visit(trimmed(part));
  }
}

/** For files whose lines end in CR: turns CR and CRLF into LF, chunk by chunk. */
export function returnsToLineFeeds(chunk: Buffer, state: { afterReturn?: boolean }): Buffer {
  if (chunk.length === 0) return chunk;
  const text = chunk.toString('latin1', state.afterReturn && chunk[0] === LF ? 1 : 0);
  state.afterReturn = text.endsWith('\r');
  return Buffer.from(text.replace(/\r\n?/g, '\n'), 'latin1');
}
