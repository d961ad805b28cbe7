// Members are framed here because zlib's own gunzip stream drops its last output when junk follows, and stops
// without a word at padding between members.
import { constants, crc32, createInflateRaw, inflateRawSync, type InflateRaw } from 'node:zlib';
import { errorCode } from '../failures.js';
import { afterPadding, type Decompressor, type Ending } from './decompress.js';
import { CHUNK_BYTES, type SourceFile } from './file.js';

const [HAS_CHECK, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];
const TRAILER_BYTES = 8;
/** Handing so little to zlib's thread takes longer than inflating it. */
const SMALL = { packed: 1 << 16, unpacked: 1 << 21 };

/** The length of a member's header (RFC 1952), if it is all there. */
function headerLength(bytes: Buffer): number | undefined {
  if (bytes.length < 12) return undefined;
  const flags = bytes[3];
  let length = flags & HAS_EXTRA ? 12 + bytes.readUInt16LE(10) : 10;
  for (const text of [HAS_NAME, HAS_COMMENT]) {
    if (flags & text) length = bytes.indexOf(0, length) + 1 || Infinity;
  }
  if (flags & HAS_CHECK) length += 2;
  return length <= bytes.length ? length : undefined;
}

interface Inflation {
  readonly outputs: Iterable<Buffer> | AsyncIterable<Buffer>;
  /** Once the outputs are all taken, its `bytesWritten` is the length of the compressed data. */
  readonly engine: InflateRaw;
}

/** Undefined unless the member is small. */
function inflatedAtOnce(file: SourceFile, body: number): Inflation | undefined {
  const input = file.read(body, SMALL.packed);
  try {
    const options = { info: true, maxOutputLength: SMALL.unpacked, finishFlush: constants.Z_SYNC_FLUSH };
    const { buffer, engine } = inflateRawSync(input, options) as unknown as { buffer: Buffer; engine: InflateRaw };
    return engine.bytesWritten < SMALL.packed ? { outputs: [buffer], engine } : undefined;
  } catch {
    // The stream takes any size, and tells what is wrong.
    return undefined;
  }
}

function inflating(file: SourceFile, body: number, reached: (position: number) => void): Inflation {
  const chunkSize = Math.min(4 * CHUNK_BYTES, Math.max(constants.Z_MIN_CHUNK, 16 * (file.snapshot.size - body)));
  const inflate = createInflateRaw({ chunkSize, finishFlush: constants.Z_SYNC_FLUSH });
  let fed = body;
  // Inflating runs on a thread of its own, so the next input is queued while the last output is being scanned.
  const feed = (error?: Error | null): void => {
    if (error || inflate.destroyed) return;
    try {
      const ended = body + inflate.bytesWritten < fed || fed === file.snapshot.size;
      if (ended) return void inflate.end();
      const input = file.read(fed, Math.min(CHUNK_BYTES, Math.max(1 << 14, fed - body)));
      reached((fed += input.length));
      inflate.write(input, feed);
    } catch (failure) {
      inflate.destroy(failure as Error);
    }
  };
  feed();
  return { outputs: inflate, engine: inflate };
}

/** Yields a member's content, and returns where the member ends. */
async function* member(
  file: SourceFile,
  start: number,
  reached: (position: number) => void,
): AsyncGenerator<Buffer, number | Ending> {
  const header = headerLength(file.read(start, 1024)) ?? headerLength(file.read(start, 1 << 17));
  if (header === undefined) return 'cut';
  const body = start + header;
  const { outputs, engine } = inflatedAtOnce(file, body) ?? inflating(file, body, reached);

  let checksum = 0;
  let length = 0;
  try {
    for await (const output of outputs) {
      checksum = crc32(output, checksum);
      length += output.length;
      yield output;
    }
  } catch (error) {
    if (errorCode(error).startsWith('Z_')) return 'damaged';
    throw error;
  }
  const end = body + engine.bytesWritten;
  reached(end);
  const trailer = file.read(end, TRAILER_BYTES);
  if (trailer.length < TRAILER_BYTES) return 'cut';
  const intact = trailer.readUInt32LE(0) === checksum && trailer.readUInt32LE(4) === length % 2 ** 32;
  return intact ? end + TRAILER_BYTES : 'damaged';
}

export const decompress: Decompressor = async function* (file, from, reached) {
  for (let position = from; position < file.snapshot.size;) {
    if (!'1f8b08'.startsWith(file.read(position, 3).toString('hex'))) return position > 0 ? 'junk' : 'damaged';
    const end = yield* member(file, position, reached);
    if (typeof end !== 'number') return end;
    position = afterPadding(file, end);
  }
  return 'whole';
};
