import { afterPadding, compressionOf, decompressorFor, type Compression, type Ending } from './decompress.js';
import { encodingOf, transcoder, type DecodingState } from './encoding.js';
import type { SourceFile } from './file.js';
import { elementsToLines, type ArrayPlace } from './json-array.js';
import { LF, returnsToLineFeeds } from './lines.js';

const HEAD_BYTES = 1 << 17;
const NOTHING = Buffer.alloc(0);

/** How a file's text is stored, where that is anything but UTF-8 with an LF after each line. */
export interface Storage {
  readonly compression?: Compression;
  readonly encoding?: string;
  readonly endsLinesWithReturn?: boolean;
  /** Each element is read as a line. */
  readonly isJsonArray?: boolean;
}

/** What turning a file's content into text has to remember from one chunk to the next. Plain data. */
export interface TextState extends DecodingState {
  afterReturn?: boolean;
  array?: ArrayPlace;
}

/** Whether the file can be read from the middle. */
export const isPlain = (storage: Storage): boolean => !Object.values(storage).some(Boolean);

/** Turns unpacked chunks into UTF-8 with LFs. It is called once more, with no chunk, at the end. */
export function textConverter(storage: Storage, state: TextState = {}): (chunk?: Buffer) => Buffer {
  const transcode = storage.encoding ? transcoder(storage.encoding, state) : undefined;
  return (chunk) => {
    const text = transcode?.(chunk) ?? chunk ?? NOTHING;
    const lines = storage.endsLinesWithReturn ? returnsToLineFeeds(text, state) : text;
    return storage.isJsonArray ? elementsToLines(lines, state) : lines;
  };
}

/**
 * Gives `take` the unpacked content of a range, in chunks that last only for the call, until it returns false. In a
 * compressed file, the range goes from the end of a stream to the end of the file. `reached` is told how far into the
 * file the reading is.
 */
export async function unpack(
  file: SourceFile,
  { compression, start = 0, end = file.snapshot.size }: { compression?: Compression; start?: number; end?: number },
  take: (chunk: Buffer) => boolean,
  reached: (position: number) => void = () => {},
): Promise<Ending> {
  const chunks =
    compression && start < end
      ? (await decompressorFor(compression))(file, start && afterPadding(file, start), reached)
      : stored(file, start, end, reached);
  try {
    for (;;) {
      const { done, value } = await chunks.next();
      if (done) return value;
      if (!take(value)) return 'whole';
    }
  } finally {
    await chunks.return('whole');
  }
}

function* stored(
  file: SourceFile,
  start: number,
  end: number,
  reached: (position: number) => void,
): Generator<Buffer, Ending> {
  let position = start;
  for (const chunk of file.chunks(start, end)) {
    reached((position += chunk.length));
    yield chunk;
  }
  return 'whole';
}

/** Also gives the first bytes of the file, unpacked (`head`) and also decoded (`text`). */
export async function storageOf(
  file: SourceFile,
  givenEncoding?: string,
): Promise<{ storage: Storage; head: Buffer; text: Buffer }> {
  const compression = compressionOf(file.read(0, 10));
  const chunks: Buffer[] = [];
  let missing = HEAD_BYTES;
  await unpack(file, { compression }, (chunk) => {
    chunks.push(Buffer.from(chunk.subarray(0, missing)));
    return (missing -= chunk.length) > 0;
  });
  const head = Buffer.concat(chunks);
  const encoding = encodingOf(head, givenEncoding);
  const toText = textConverter({ encoding });
  const text = Buffer.concat([toText(head), toText()]);
  const endsLinesWithReturn = !text.includes(LF) && text.subarray(0, -1).includes('\r');
  return { storage: { compression, encoding, endsLinesWithReturn }, head, text };
}
