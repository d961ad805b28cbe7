import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InterruptedError, LognbError } from '../../plan/errors.js';
import { ChangedError } from '../failures.js';
import type { Watcher } from '../options.js';
import type { Piece, Task } from './piece.js';

/** Workers take tasks by themselves, so they keep going while the main thread is busy starting up. */
export interface Shift {
  readonly tasks: readonly Task[];
  /** Shared: the index of the next task to take. */
  readonly next: Int32Array;
  /** Shared: how many bytes of each task are read. */
  readonly done: Float64Array;
}

export type Report = { index: number; piece: Piece } | { failure: Pick<Error, 'name' | 'message' | 'stack'> };

const MAX_WORKERS = 8;
/** Less than this is read in about the time that a thread takes to start. */
const WORTH_A_THREAD = 1 << 20;
/** Setting up a parser and a segment takes about as long as reading so many bytes. */
const TASK_OVERHEAD = 1 << 14;
const PROGRESS_INTERVAL = 100;

const sum = (numbers: readonly number[] | Float64Array): number => [...numbers].reduce((a, b) => a + b, 0);

/** Only gzip lets the main thread notice Ctrl-C while it works, and a small file may unpack to any size. */
const effort = ({ start, end, storage: { compression } }: Task): number =>
  TASK_OVERHEAD + (end - start) * (!compression ? 1 : compression === 'gzip' ? 10 : 1000);

function rebuilt({ name, message, stack }: Pick<Error, 'name' | 'message' | 'stack'>): Error {
  if (name === 'ChangedError') return new ChangedError();
  return name === 'LognbError' ? new LognbError(message) : Object.assign(new Error(message), { name, stack });
}

async function inThisThread(tasks: readonly Task[], { signal }: Watcher): Promise<Piece[]> {
  const { readPiece } = await import('./read.js');
  const pieces: Piece[] = [];
  for (const task of tasks) {
    pieces.push(
      await readPiece(task, () => {
        if (signal.aborted) throw new InterruptedError();
      }),
    );
  }
  return pieces;
}

async function inWorkers(tasks: readonly Task[], label: string, watcher: Watcher): Promise<Piece[]> {
  const shift: Shift = {
    tasks,
    next: new Int32Array(new SharedArrayBuffer(4)),
    done: new Float64Array(new SharedArrayBuffer(8 * tasks.length)),
  };
  const script = createRequire(import.meta.url).resolve('#built/bundle/scanner.cjs');
  const workers = Array.from(
    { length: Math.min(tasks.length, availableParallelism(), MAX_WORKERS) },
    // The flags of this process, such as --input-type, are not meant for them.
    () => new Worker(script, { workerData: shift, execArgv: [] }),
  );
  const total = sum(tasks.map(({ start, end }) => end - start));
  const showProgress = (): void => watcher.progress(label, Math.min(sum(shift.done), total - 1), total);
  const timer = setInterval(showProgress, PROGRESS_INTERVAL);
  const pieces: Piece[] = [];
  let interrupt = (): void => {};
  try {
    showProgress();
    await new Promise<void>((resolve, reject) => {
      watcher.signal.addEventListener('abort', (interrupt = () => reject(new InterruptedError())));
      if (watcher.signal.aborted) interrupt();
      let running = workers.length;
      let missing = tasks.length;
      for (const worker of workers) {
        worker.on('error', reject);
        worker.on('exit', () => --running === 0 && resolve());
        worker.on('message', (report: Report) => {
          if ('failure' in report) return reject(rebuilt(report.failure));
          pieces[report.index] = report.piece;
          if (--missing === 0) resolve();
        });
      }
    });
    return pieces;
  } catch (error) {
    await Promise.all(workers.map((worker) => worker.terminate()));
    throw error;
  } finally {
    watcher.signal.removeEventListener('abort', interrupt);
    clearInterval(timer);
    watcher.progress(label, total, total);
  }
}

/** A piece for each task, in their order. Strict tasks after the first with a reject may be left out. */
export function readPieces(tasks: readonly Task[], watcher: Watcher): Promise<Piece[]> {
  if (tasks.length === 0) return Promise.resolve([]);
  if (sum(tasks.map(effort)) < WORTH_A_THREAD) return inThisThread(tasks, watcher);
  const names = new Set(tasks.map(({ name }) => name));
  return inWorkers(tasks, `Reading ${names.size === 1 ? tasks[0].name : `${names.size} files`}`, watcher);
}
