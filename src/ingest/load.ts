import { InterruptedError, LognbError } from '../plan/errors.js';
import { checkReading, listed, noticesOf, type LoadedFile } from './accounting.js';
import { checkEncoding } from './bytes/encoding.js';
import { Store } from './cache/store.js';
import { ChangedError, UnreadableError } from './failures.js';
import type { ReadOptions, Watcher } from './options.js';
import { resolvePaths, type Input } from './paths/resolve.js';
import { readPieces } from './pieces/pool.js';
import { Source } from './source.js';

const SAMPLE: Input = { name: 'synthetic', path: 'the synthetic sample', origin: 'sample' };
const ATTEMPTS = 3;

const isAccessLog = ({ probe }: Source): boolean => probe.kind === 'lines' && probe.spec?.access === true;

/** A file that was named must be read. Of a folder's files, the access logs are wanted if there are any. */
function select(sources: Source[], denied: Map<Input, Error>, asText: boolean, watcher: Watcher): Source[] {
  const inFolder = ({ input }: Source): boolean => input.origin === 'folder';
  const unknown = sources.filter(({ probe }) => probe.kind === 'unknown');
  const known = sources.filter(({ probe }) => probe.kind !== 'unknown');
  const nothingToRead = known.every(({ probe }) => probe.kind === 'empty');

  for (const [{ origin }, error] of denied) if (origin !== 'folder' || nothingToRead) throw error;
  for (const { input, probe } of unknown.filter((source) => !inFolder(source) || nothingToRead)) {
    if (probe.kind === 'unknown') throw new LognbError(`${input.name}: ${probe.reason}`);
  }
  if (nothingToRead && !asText) {
    const names = known.map(({ input }) => (input.name === '-' ? 'standard input' : input.name));
    const hint = 'give a log that has lines in it (after a rotation, they are in the older file)';
    throw new LognbError(`${listed(names)} ${names.length > 1 ? 'are' : 'is'} empty; ${hint}`);
  }

  const accessOnly = known.filter(inFolder).some(isAccessLog);
  const isOther = (source: Source): boolean =>
    accessOnly && inFolder(source) && !isAccessLog(source) && source.probe.kind !== 'empty';
  const leftOut = {
    'not access logs; name them to read them': known.filter(isOther).map(({ input }) => input),
    'not recognised; name one to see why': unknown.map(({ input }) => input),
    'no permission to read, or a disk error': [...denied.keys()],
  };
  for (const [why, inputs] of Object.entries(leftOut)) {
    if (inputs.length > 0) watcher.notice(`left out ${listed(inputs.map(({ name }) => name))} (${why})`);
  }
  return known.filter((source) => !isOther(source));
}

async function attempt(
  paths: readonly string[],
  options: ReadOptions,
  asText: boolean,
  watcher: Watcher,
): Promise<LoadedFile[]> {
  const inputs = paths.length === 0 ? [SAMPLE] : await resolvePaths(paths, watcher);
  const store = new Store(options, asText, watcher);
  const examined: Source[] = [];
  const denied = new Map<Input, Error>();
  for (const input of inputs) {
    if (watcher.signal.aborted) throw new InterruptedError();
    try {
      examined.push(await Source.examine(input, store, options, asText));
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      denied.set(input, error);
    }
  }

  const sources = select(examined, denied, asText, watcher);
  const work = [];
  for (const source of sources) {
    for (const task of await source.plan(store.work, options.strict ?? false)) work.push({ source, task });
  }
  const pieces = await readPieces(
    work.map(({ task }) => task),
    watcher,
  );
  for (const [index, piece] of pieces.entries()) work[index].source.pieces.push(piece);
  for (const source of sources) await source.confirm();

  const files = sources.map(({ input, probe, pieces }) => ({ ...input, probe, pieces }));
  for (const file of files) checkReading(file, options.strict ?? false);
  store.save(sources.flatMap((source) => source.update()));
  for (const notice of noticesOf(files)) watcher.notice(notice);
  return files;
}

/** Reads logs into segments, which last as long as the process. With no paths, it reads the built-in sample. */
export async function loadFiles(
  paths: readonly string[],
  options: ReadOptions,
  asText: boolean,
  watcher: Watcher,
): Promise<LoadedFile[]> {
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt(paths, options, asText, watcher);
    } catch (error) {
      if (!(error instanceof ChangedError) || attempts === ATTEMPTS) throw error;
    }
  }
}
