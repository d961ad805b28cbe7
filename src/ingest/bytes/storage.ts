import { compressionOf, decompressorFor, type Compression, type Ending } from './decompress.js';
import { encodingOf, transcoder } from './encoding.js';
import { CHUNK_BYTES, type SourceFile } from './file.js';
import { LF, returnsToLineFeeds } from './lines.js';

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

/** The first bytes of the content: at least `length`, where there are so many. */
export async function headOf(file: SourceFile, storage: Storage, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let missing = length;
  await readContent(file, storage, (chunk) => {
    chunks.push(Buffer.from(chunk.subarray(0, missing)));
    return (missing -= chunk.length) > 0;
  });
  return Buffer.concat(chunks);
}

export async function storageOf(file: SourceFile, givenEncoding?: string): Promise<Storage> {
  const compression = compressionOf(file.read(0, 10));
  const stored = await headOf(file, { compression }, CHUNK_BYTES / 2);
  const encoding = encodingOf(stored, givenEncoding);
  const text = encoding ? transcoder(encoding)(stored) : stored;
  return { compression, encoding, endsLinesWithReturn: !text.includes(LF) && text.subarray(0, -1).includes('\r') };
}
