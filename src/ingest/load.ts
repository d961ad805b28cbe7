import { InterruptedError } from '../plan/errors.js';
import { checkReading, noticesOf, type LoadedFile } from './accounting.js';
import { checkEncoding } from './bytes/encoding.js';
import { Store } from './cache/store.js';
import { ChangedError, UnreadableError } from './failures.js';
import type { ReadOptions, Watcher } from './options.js';
import { resolvePaths, type Input } from './paths/resolve.js';
import type { Task } from './pieces/piece.js';
import { readPieces } from './pieces/pool.js';
import { SAMPLE, selectFiles } from './select.js';
import { Source } from './source.js';

const ATTEMPTS = 3;

/** Runs the tasks of all the sources together, and gives each source its pieces. */
async function read(
  sources: Source[],
  plan: (source: Source) => Task[] | Promise<Task[]>,
  watcher: Watcher,
): Promise<void> {
  const owners = new Map<Task, Source>();
  for (const source of sources) for (const task of await plan(source)) owners.set(task, source);
  const tasks = [...owners.keys()];
  for (const [index, piece] of (await readPieces(tasks, watcher)).entries())
    owners.get(tasks[index])!.pieces.push(piece);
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

  const sources = selectFiles(examined, denied, asText, watcher);
  await read(sources, (source) => source.plan(), watcher);
  await read(sources, (source) => source.replan(), watcher);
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
