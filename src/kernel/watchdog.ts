import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** The slots of the memory that the threads share. */
export const KEY_PRESSES = 0;
export const ANSWERS = 1;
export const RUNNING = 2;
export const EDITING = 3;

/** The uncaught exception that comes with the stopping of a loop. It is nothing to report. */
export const STOPPED = 'lognb: stopped by Ctrl-C';

/** From any thread: Ctrl-C was typed at a terminal in raw mode, which sends no signal. */
export function reportCtrlC(shared: Int32Array): void {
  Atomics.add(shared, KEY_PRESSES, 1);
  Atomics.notify(shared, KEY_PRESSES);
}

/**
 * Makes Ctrl-C heard even when the main thread is in an endless loop, which is then stopped with its variables intact.
 * Nothing else in the process may listen for SIGINT.
 */
export class Watchdog {
  readonly shared = new Int32Array(new SharedArrayBuffer(16));
  /** Until then, SIGINT ends the process. */
  readonly ready: Promise<void>;
  onSignal: () => void = () => {};

  constructor() {
    const script = createRequire(import.meta.url).resolve('#built/bundle/watchdog.cjs');
    const worker = new Worker(script, { workerData: this.shared });
    this.ready = new Promise((resolve) => {
      worker.on('error', () => resolve());
      worker.on('message', (news: 'ready' | 'signal' | 'key') => {
        worker.unref();
        if (news === 'ready') return resolve();
        Atomics.add(this.shared, ANSWERS, 1);
        Atomics.notify(this.shared, ANSWERS);
        if (news === 'signal') this.onSignal();
      });
    });
  }

  /** Until the end of this turn the main thread is editing a line. Stopping that would leave nobody to read keys. */
  spareThisTurn(): void {
    Atomics.add(this.shared, EDITING, 1);
    setImmediate(() => Atomics.sub(this.shared, EDITING, 1));
  }

  /** Whether a cell is running. */
  set running(running: boolean) {
    Atomics.store(this.shared, RUNNING, Number(running));
  }
}
