import { compressionOf, decompressorFor, type Compression, type Ending } from './decompress.js';
import { encodingOf, transcoder } from './encoding.js';
import type { SourceFile } from './file.js';
import { LF, returnsToLineFeeds } from './lines.js';

const HEAD_BYTES = 1 << 17;

/** How a file's text is stored, where that is anything but UTF-8 with an LF after each line. */
export interface Storage {
  readonly compression?: Compression;
  readonly encoding?: string;
  readonly endsLinesWithReturn?: boolean;
}

/** Whether the file can be read from the middle. */
export const isPlain = (storage: Storage): boolean => !Object.values(storage).some(Boolean);

/**
 * Gives `take` the file's text as UTF-8, in chunks that last only for the call, until it returns false.
 * `reached` is told how far into the file that is.
 */
export async function readContent(
  file: SourceFile,
  { compression, encoding, endsLinesWithReturn }: Storage,
  take: (chunk: Buffer) => boolean | void,
  reached: (position: number) => void = () => {},
): Promise<Ending> {
  const transcode = encoding ? transcoder(encoding) : undefined;
  const endLines = endsLinesWithReturn ? returnsToLineFeeds() : (chunk: Buffer): Buffer => chunk;
  const chunks = compression ? (await decompressorFor(compression))(file, reached) : stored(file, reached);
  try {
    for (;;) {
      const { done, value } = await chunks.next();
      if (done) {
        if (transcode) take(endLines(transcode()));
        return value;
      }
      if (take(endLines(transcode ? transcode(value) : value)) === false) return 'whole';
    }
  } finally {
    await chunks.return('whole');
  }
}

function* stored(file: SourceFile, reached: (position: number) => void): Generator<Buffer, Ending> {
  let position = 0;
  for (const chunk of file.chunks()) {
    reached((position += chunk.length));
    yield chunk;
  }
  return 'whole';
}

/** Also gives the first bytes of the file, unpacked but not decoded. */
export async function storageOf(file: SourceFile, givenEncoding?: string): Promise<{ storage: Storage; head: Buffer }> {
  const compression = compressionOf(file.read(0, 10));
  const chunks: Buffer[] = [];
  let missing = HEAD_BYTES;
  await readContent(file, { compression }, (chunk) => {
    chunks.push(Buffer.from(chunk.subarray(0, missing)));
    return (missing -= chunk.length) > 0;
  });
  const head = Buffer.concat(chunks);
  const encoding = encodingOf(head, givenEncoding);
  const text = encoding ? transcoder(encoding)(head) : head;
  const endsLinesWithReturn = !text.includes(LF) && text.subarray(0, -1).includes('\r');
  return { storage: { compression, encoding, endsLinesWithReturn }, head };
}
