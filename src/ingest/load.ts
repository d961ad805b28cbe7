import { setImmediate } from 'node:timers/promises';
import { InterruptedError } from '../plan/errors.js';
import { checkReading, tellAbout, type LoadedFile } from './accounting.js';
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
const MANY_FILES = 50;

async function wanted(
  inputs: readonly Input[],
  examine: (input: Input) => Promise<Source>,
  asText: boolean,
  watcher: Watcher,
): Promise<Source[]> {
  const examined: Source[] = [];
  const denied = new Map<Input, Error>();
  const showProgress = (done: number): void => {
    if (inputs.length >= MANY_FILES) watcher.progress(`Looking at ${inputs.length} files`, done, inputs.length);
  };
  try {
    for (const [index, input] of inputs.entries()) {
      // Most of this work never waits, so Ctrl-C would not be heard.
      if (index > 0) await setImmediate();
      if (watcher.signal.aborted) throw new InterruptedError();
      showProgress(index);
      try {
        examined.push(await examine(input));
      } catch (error) {
        if (!(error instanceof UnreadableError)) throw error;
        denied.set(input, error);
      }
    }
  } finally {
    showProgress(inputs.length);
  }
  return selectFiles(examined, denied, asText, watcher);
}

/** Runs the tasks of all the sources together, and gives each source its pieces. */
async function read(
  sources: Source[],
  plan: (source: Source) => Task[] | Promise<Task[]>,
  watcher: Watcher,
): Promise<void> {
  const owners = new Map<Task, Source>();
  for (const source of sources) for (const task of await plan(source)) owners.set(task, source);
  const tasks = [...owners.keys()];
  for (const [index, { tail, ...piece }] of (await readPieces(tasks, watcher)).entries())
    owners.get(tasks[index])!.pieces.push(piece, ...(tail ? [tail] : []));
}

async function attempt(
  paths: readonly string[],
  options: ReadOptions,
  asText: boolean,
  watcher: Watcher,
): Promise<LoadedFile[]> {
  const inputs = paths.length === 0 ? [SAMPLE] : await resolvePaths(paths, watcher);
  const store = new Store(options, asText, watcher);
  const sources = await wanted(inputs, (input) => Source.examine(input, store, options, asText), asText, watcher);
  await read(sources, (source) => source.plan(), watcher);
  await read(sources, (source) => source.replan(), watcher);
  for (const source of sources) await source.confirm();

  const files = sources.map(({ input, probe, pieces }) => ({ ...input, probe, pieces }));
  for (const file of files) checkReading(file, options.strict ?? false);
  store.save(sources.flatMap((source) => source.update()));
  tellAbout(files, watcher);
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
