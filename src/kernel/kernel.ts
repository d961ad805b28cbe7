import { setImmediate as nextTurn } from 'node:timers/promises';
import { Session, type SessionOptions } from '../frame/session.js';
import { InterruptedError, LognbError } from '../plan/errors.js';
import { parseZone } from '../plan/zone.js';
import { CellSyntaxError, startOfCode, type Cell, type Position } from './cell.js';
import type { CompiledCell } from './compile.js';
import { Evaluator } from './evaluator.js';
import { placesInStack, type Failure } from './failure.js';
import type { Printer } from './printer.js';
import { summaryLine } from './summary.js';
import type { Transpiler } from './typescript/transpiler.js';
import { STOPPED, type Watchdog } from './watchdog.js';

export interface KernelOptions {
  readonly printer: Printer;
  readonly transpiler: Transpiler;
  readonly watchdog: Watchdog;
  readonly session: SessionOptions;
}

const SAMPLE_NOTICE = 'no log was given, so logs is a built-in synthetic sample; run lognb FILE to read your own';

/** Runs cells against a session: for `-e`, the prompt and notebooks alike. */
export class Kernel {
  readonly printer: Printer;
  readonly transpiler: Transpiler;
  readonly watchdog: Watchdog;
  readonly session: Session;
  readonly evaluator: Evaluator;
  /** The logs that were last opened, as they were named. */
  paths: readonly string[] = [];
  /** The load that is under way. Cells wait for it. */
  loading?: Promise<unknown>;
  /** The value of `_`. */
  last: unknown;
  /** Set by Ctrl-C. Nothing more runs until it is cleared, so one that falls between two cells is not lost. */
  interrupted = false;

  #prepared?: Promise<unknown>;
  #running?: AbortController;

  constructor({ printer, transpiler, watchdog, session }: KernelOptions) {
    this.printer = printer;
    this.watchdog = watchdog;
    this.session = new Session(printer, session);
    this.evaluator = new Evaluator(transpiler.cacheFolder);
    this.transpiler = transpiler;
    watchdog.onSignal = () => this.interrupt();
  }

  /** Loads `logs` and `rejects`, and tells what was read. If that fails, the earlier logs stay. */
  open(paths: readonly string[]): Promise<void> {
    const opening = this.#read(paths);
    this.loading = opening.catch(() => {}).then(() => (this.loading = undefined));
    return opening;
  }

  async #read(paths: readonly string[]): Promise<void> {
    const { session, printer } = this;
    // So that a first load which is stopped can be tried again.
    if (!session.summary) this.paths = paths;
    // A pipe tells nothing of its length, but its reader should still look alive.
    printer.progress(`Reading ${paths.join(' ') || 'the sample'}`, 0, Infinity);
    const summary = await session.open(paths).finally(() => printer.endProgress());
    this.paths = paths;
    for (const name of ['logs', 'rejects']) this.evaluator.scope.forget(name);
    printer.remark(summaryLine(summary, session.zone));
    if (summary.synthetic) printer.notice(SAMPLE_NOTICE);
  }

  /** Reads the same logs again. */
  reopen(): Promise<void> {
    if (!this.paths.includes('-')) return this.open(this.paths);
    throw new LognbError('standard input cannot be read again; save the log to a file and open that');
  }

  /** Opens the first logs, and meanwhile gets ready for cells. A failure is printed, and returned. */
  start(paths: readonly string[]): Promise<Failure | undefined> {
    return this.attempt(() => Promise.all([this.open(paths), this.prepare()]));
  }

  /** Defines the names that cells begin with, and loads the compiler's passes. */
  prepare(): Promise<unknown> {
    const preload = async (): Promise<void> => (await import('./preloaded.js')).preloadInto(this);
    return (this.#prepared ??= Promise.all([preload(), import('./compile.js')]));
  }

  setZone(name: string): void {
    this.session.setZone(parseZone(name));
  }

  /** Runs a cell and displays its value. A failure is printed, and returned. */
  async run(cell: Cell): Promise<Failure | undefined> {
    // Where an error is put down to if its stack has nothing of the user's.
    let blame = (): Position | undefined => startOfCode(cell.source);
    this.printer.lastValue = undefined;
    const work = async (signal: AbortSignal): Promise<void> => {
      const compiled = await this.#compile(cell);
      signal.throwIfAborted();
      const value = await this.evaluator.evaluate(cell, compiled);
      signal.throwIfAborted();
      blame = () => compiled.locateResult() ?? startOfCode(cell.source);
      if (value !== undefined) this.session.display(value);
      await this.session.settle();
      const result = value === undefined ? this.printer.lastValue : value;
      if (result !== undefined) this.last = result;
    };
    return this.attempt(work, (error) => {
      const position = error instanceof CellSyntaxError ? error.position : blame();
      return position ? [{ ...position, cell }] : [];
    });
  }

  /** The value of a cell, which is not displayed. For use within `attempt`. */
  async evaluate(cell: Cell): Promise<unknown> {
    return this.evaluator.evaluate(cell, await this.#compile(cell));
  }

  /** Resolves once everything that a cell needs is there. */
  async #compile(cell: Cell): Promise<CompiledCell> {
    const [{ compile }] = await Promise.all([import('./compile.js'), this.prepare()]);
    const compiled = await compile(cell.source, this.transpiler);
    await Promise.all([this.loading, this.watchdog.ready]);
    return compiled;
  }

  /** Does work that Ctrl-C can stop. A failure is printed, and returned. */
  async attempt(
    work: (signal: AbortSignal) => unknown,
    placesWithoutStack: (error: unknown) => Failure['places'] = () => [],
  ): Promise<Failure | undefined> {
    const { signal } = (this.#running = new AbortController());
    const aborted = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    this.watchdog.running = true;
    try {
      if (this.interrupted) throw new InterruptedError();
      await Promise.race([aborted, work(signal)]);
      return undefined;
    } catch (error) {
      // What was displayed before the error comes out before it.
      await Promise.race([aborted, this.session.settle()]).catch((other) => other === error || this.reportStray(other));
      const places = placesInStack(error, this.evaluator.scripts);
      const failure = { error, places: places.length > 0 ? places : placesWithoutStack(error) };
      this.printer.fail(failure);
      return failure;
    } finally {
      this.printer.endProgress();
      this.#running = undefined;
      this.watchdog.running = false;
      // Node reports a promise that nobody handled only after this turn.
      await nextTurn();
    }
  }

  /** Stops the running cell, its queries and any load. Variables stay. */
  interrupt(): void {
    this.interrupted = true;
    if (this.#running) this.evaluator.abandon();
    this.#running?.abort(new InterruptedError());
    this.session.interrupt();
  }

  /** Forgets every variable. The logs and the zone stay. */
  reset(): void {
    const { scope } = this.evaluator;
    this.evaluator.abandon();
    for (const name of scope.declared.keys()) scope.forget(name);
    this.last = undefined;
  }

  async close(): Promise<void> {
    this.evaluator.abandon();
    await this.session.close();
  }

  /** For a throw in a timer, or a rejected promise that nobody awaits. */
  reportStray(error: unknown): void {
    if (error instanceof InterruptedError || error === STOPPED) return;
    this.printer.fail({ error, places: placesInStack(error, this.evaluator.scripts), stray: true });
  }

  /** For when the event loop is empty, and Node would otherwise exit in silence. */
  giveUpWaiting(): void {
    this.#running?.abort(new LognbError('the cell awaits a promise that nothing is left to settle'));
  }
}
