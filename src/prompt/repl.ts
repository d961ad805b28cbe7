import { existsSync } from 'node:fs';
import { startOfCode } from '../kernel/cell.js';
import type { Failure } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import { LognbError } from '../plan/errors.js';
import type { Output } from '../render/output.js';
import { safeText } from '../render/safe-text.js';
import { commands, runCommand } from './commands/index.js';
import { splitAtCommands, type Input } from './entries.js';
import { isCommand } from './incomplete.js';
import type { History } from './history.js';
import type { Journal } from './journal.js';
import type { Entry, Transcript } from './transcript.js';

/** What only a person at a terminal has. */
export interface Keeping {
  readonly history?: History;
  readonly journal?: Journal;
}

/** Takes cells and commands one at a time, and remembers what commands need of them. */
export class Repl {
  /** The last table or chart, and the value that it showed. */
  lastShown?: { output: Output; value: unknown };
  timing = false;
  quitting = false;
  /** The failures of the entry being executed. */
  #failures: Failure[] = [];

  constructor(
    readonly kernel: Kernel,
    readonly input: Input,
    public transcript: Transcript,
    readonly keeping: Keeping,
  ) {
    kernel.printer.listener = {
      output: (output, value) => {
        if (output.kind === 'table' || output.kind === 'chart' || Array.isArray(value))
          this.lastShown = { output, value };
      },
    };
  }

  get nextNumber(): number {
    return this.transcript.entries.length + 1;
  }

  /** Returns the first failure, which has been printed. */
  async execute(entry: string): Promise<Failure | undefined> {
    this.#failures = [];
    for (const part of splitAtCommands(entry)) {
      const command = isCommand(part) ? part.trim() : this.#commandMeantBy(part);
      try {
        if (command) await runCommand(this, command);
        else if (startOfCode(part)) await this.run(part.replace(/^\s*\n/, ''));
      } catch (error) {
        this.failed({ error, places: [] });
        this.kernel.printer.fail({ error, places: [] });
      }
      if (this.#failures.length > 0 || this.quitting) break;
    }
    return this.#failures[0];
  }

  /** Runs a cell and adds it to the transcript. Returns whether it succeeded. */
  async run(source: string, timed = this.timing): Promise<boolean> {
    const { kernel } = this;
    const before = kernel.evaluator.scope.declared;
    const start = performance.now();
    const folder = process.cwd();
    const failed = this.failed(await kernel.run({ source, file: `cell ${this.nextNumber}`, line: 1, folder }));
    if (timed) kernel.printer.remark(`Took ${((performance.now() - start) / 1000).toFixed(3)} s.`);
    const changed = [...kernel.evaluator.scope.declared].filter(([name, value]) => !Object.is(before.get(name), value));
    this.record({ kind: 'code', text: source, folder, failed, assigned: changed.map(([name]) => name) });
    return !failed;
  }

  /** Does a command's slow work once the logs are there, so that Ctrl-C can stop it. Returns whether it succeeded. */
  async attempt(work: () => unknown): Promise<boolean> {
    const { kernel } = this;
    const failure = await kernel.attempt(async (signal) => {
      await kernel.loading;
      signal.throwIfAborted();
      await work();
      await kernel.session.settle();
    });
    return !this.failed(failure);
  }

  /** Asks before a command replaces a file. */
  async mayWrite(path: string, command: string, forced: boolean): Promise<boolean> {
    if (forced || !existsSync(path)) return true;
    if (!this.input.confirm) throw new LognbError(`${path} exists; use :${command}! to overwrite it`);
    const confirmed = await this.input.confirm(`${safeText(path)} exists. Overwrite it?`);
    if (!confirmed) this.kernel.printer.remark('Nothing was written.');
    return confirmed;
  }

  /** Takes note of a failure that has been printed. Returns whether there was one. */
  failed(failure: Failure | undefined): boolean {
    if (failure) this.#failures.push(failure);
    return failure !== undefined;
  }

  record(entry: Entry): void {
    this.transcript.entries.push(entry);
    if (!entry.failed) this.keeping.journal?.keep(this.transcript);
  }

  /** Other prompts have taught people to type `exit` or `.help`. */
  #commandMeantBy(entry: string): string | undefined {
    const word = /^\s*\.?(help|exit|quit)(?:\(\))?\s*$/.exec(entry)?.[1];
    if (!word || word in this.kernel.evaluator.scope.variables) return undefined;
    return word in commands ? `:${word}` : ':quit';
  }
}
