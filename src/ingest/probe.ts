import { basename } from 'node:path';
import { LenientDecoder } from './bytes/encoding.js';
import type { SourceFile } from './bytes/file.js';
import { beginsJsonArray, beginsPrettyObjects } from './bytes/json-array.js';
import { eachLine, LineAssembler } from './bytes/lines.js';
import { storageOf, textConverter, unpack, type Storage } from './bytes/storage.js';
import { damaged } from './failures.js';
import {
  detectFormat,
  isOpenToDoubt,
  lookWider,
  SAMPLE_LINES,
  WIDER_LINES,
  type Detection,
  type FormatSpec,
} from './formats/index.js';
import type { ReadOptions } from './options.js';

/** What the start of a file shows it to be. Sentences follow "FILE: ". */
export type Probe =
  | {
      readonly kind: 'lines';
      readonly storage: Storage;
      readonly spec?: FormatSpec;
      readonly notices: readonly string[];
    }
  | { readonly kind: 'parquet' }
  | { readonly kind: 'empty'; readonly isJsonArray?: boolean }
  | { readonly kind: 'unknown'; readonly reason: string };

/** How far the search goes for a sample whose lines are long. */
const SAMPLE_CHARACTERS = 1 << 20;

function archiveKind(head: Buffer): string | undefined {
  if (head.toString('latin1', 0, 4) === 'PK\x03\x04') return 'zip';
  if (head.toString('latin1', 0, 6) === '7z\xbc\xaf\x27\x1c') return '7z';
  return /^ustar(\0| {2}\0)/.test(head.toString('latin1', 257, 265)) ? 'tar' : undefined;
}

/** Reads on past `SAMPLE_LINES` only while `needsMore` says so. */
async function sampleOf(
  file: SourceFile,
  storage: Storage,
  needsMore: (lines: readonly string[]) => boolean,
): Promise<{ lines: string[]; problem?: string }> {
  const lines: string[] = [];
  let characters = 0;
  let problem: string | undefined;
  const hasRoom = (): boolean => lines.length < WIDER_LINES && characters < SAMPLE_CHARACTERS;
  const wanted = (): boolean => hasRoom() && (lines.length < SAMPLE_LINES || needsMore(lines));
  const assembler = new LineAssembler({
    take: (block) =>
      eachLine(new LenientDecoder().decode(block), (line) => {
        if (!hasRoom() || (characters === 0 && line.trim() === '')) return;
        lines.push(line);
        characters += line.length;
      }),
    refuse: (reason) => (problem = `${reason}; check that it is a log with one record to a line`),
  });
  const toText = textConverter(storage);
  const ending = await unpack(file, storage, (chunk) => (assembler.push(toText(chunk)), wanted()));
  if (wanted()) assembler.push(toText());
  if (wanted()) assembler.end();
  if (ending === 'cut') problem = 'the compressed file is cut short before its first line; fetch it again';
  return ending === 'damaged' ? { lines: [], problem: damaged(storage.compression) } : { lines, problem };
}

async function probeLines(file: SourceFile, storage: Storage, options: ReadOptions): Promise<Probe> {
  const { path, modified } = file.snapshot;
  const facts = { name: basename(path), modified };
  let first: Detection | undefined;
  const atFirst = (lines: readonly string[]): Detection =>
    (first ??= detectFormat({ ...facts, lines: lines.slice(0, SAMPLE_LINES) }, options));
  const { lines, problem } = await sampleOf(file, storage, (soFar) => isOpenToDoubt(atFirst(soFar)));
  if (lines.length === 0)
    return problem ? { kind: 'unknown', reason: problem } : { kind: 'empty', isJsonArray: storage.isJsonArray };
  const found = lookWider(atFirst(lines), { ...facts, lines }, options);
  return found.spec ? { kind: 'lines', storage, ...found } : { kind: 'unknown', reason: found.reason };
}

export async function probe(file: SourceFile, options: ReadOptions, asText: boolean): Promise<Probe> {
  if (!asText && file.snapshot.size >= 12 && file.read(0, 4).toString() === 'PAR1') return { kind: 'parquet' };
  const { storage, head, text } = await storageOf(file, options.encoding);
  const archive = archiveKind(head);
  if (archive) return { kind: 'unknown', reason: `it is a ${archive} archive; unpack it and open the logs inside` };
  if (asText) return { kind: 'lines', storage, notices: [] };

  if (options.pattern === undefined && (beginsJsonArray(text) || beginsPrettyObjects(text))) {
    const found = await probeLines(file, { ...storage, isJsonArray: true }, options);
    // A format that is not JSON was given for the file's own lines.
    if (options.format === undefined || found.kind !== 'lines' || found.spec?.syntax.kind === 'json') return found;
  }
  return probeLines(file, storage, options);
}
