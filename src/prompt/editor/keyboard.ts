import { ReadStream } from 'node:tty';
import { Worker } from 'node:worker_threads';
import type { Watchdog } from '../../kernel/watchdog.js';
import { KeyDecoder, type Key } from './keys.js';

const HUNG_UP = 129;

/**
 * Keys from a terminal. It stays in raw mode while cells run, so that Ctrl-C does not also end the programs around
 * lognb, such as `npm start`. Another thread does the reading, because a cell may keep this one busy for ever.
 */
export class Keyboard {
  /** Returns whether it has dealt with a Ctrl-C. If not, that is a key like any other. */
  onCtrlC: () => boolean = () => false;
  readonly #modes: ReadStream;
  readonly #decoder = new KeyDecoder();
  #keys: Key[] = [];
  #wake = (): void => {};
  #worker?: Worker;

  constructor(
    readonly terminal: number,
    private readonly watchdog: Watchdog,
  ) {
    this.#modes = new ReadStream(terminal).on('error', () => {});
    // Node itself restores the modes on SIGTERM, provided that nobody ever listens for it.
    process.on('exit', () => this.#modes.setRawMode(false));
  }

  start(): void {
    this.#modes.setRawMode(true);
    const workerData = { terminal: this.terminal, watchdog: this.watchdog.shared };
    this.#worker = new Worker(new URL('./keyboard-worker.js', import.meta.url), { workerData });
    this.#worker.on('message', (text: string | null) => (text === null ? process.exit(HUNG_UP) : this.#receive(text)));
  }

  /** Gives the terminal back as it was. */
  async stop(): Promise<void> {
    await this.#worker?.terminate();
    this.#modes.setRawMode(false);
  }

  get hasKeys(): boolean {
    return this.#keys.length > 0;
  }

  async next(): Promise<Key> {
    while (!this.hasKeys) await new Promise<void>((resolve) => (this.#wake = resolve));
    return this.#keys.shift()!;
  }

  #receive(text: string): void {
    this.watchdog.spareThisTurn();
    for (const key of this.#decoder.decode(text)) {
      // What was typed ahead was meant to follow a cell that would finish.
      if ('name' in key && key.name === 'ctrl-c' && this.onCtrlC()) this.#keys = [];
      else this.#keys.push(key);
    }
    this.#wake();
  }
}
