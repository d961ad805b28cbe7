import { join } from 'node:path';
import { cacheFolder, COMPILED_FOLDER } from '../ingest/cache/folder.js';
import { INTERRUPTED } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import { Printer } from '../kernel/printer.js';
import { Transpiler } from '../kernel/typescript/transpiler.js';
import { Watchdog } from '../kernel/watchdog.js';
import { readNotebook, type Notebook } from '../notebook/file.js';
import { hasCode } from '../notebook/format.js';
import type { Flags } from './arguments.js';

/** Makes kernels, and holds what outlasts them. A kernel is imported only once the threads have been started. */
export class Launcher {
  readonly printer: Printer;
  readonly transpiler: Transpiler;
  #watchdog?: Watchdog;
  #latest?: Kernel;

  constructor(readonly flags: Flags) {
    this.printer = new Printer(flags.output);
    this.transpiler = new Transpiler(flags.cache === false ? undefined : join(cacheFolder(), COMPILED_FOLDER));
  }

  get watchdog(): Watchdog {
    return (this.#watchdog ??= new Watchdog());
  }

  /** Resolves to the exit status. */
  async withKernel(use: (kernel: Kernel) => Promise<number>): Promise<number> {
    const { flags, printer, transpiler, watchdog } = this;
    const { format, pattern, timeFormat, encoding, strict, cache, tz: zone } = flags;
    const read = { format, pattern, timeFormat, encoding, strict, cache, zone };
    const session = { engine: flags.engine, memory: flags.memory, zone, outputFolder: flags.out, read };
    const kernel = new (await import('../kernel/kernel.js')).Kernel({ printer, transpiler, watchdog, session });
    if (!this.#latest) this.#listenToProcess();
    this.#latest = kernel;
    try {
      const status = await use(kernel);
      return kernel.interrupted ? INTERRUPTED : status;
    } finally {
      await kernel.close();
    }
  }

  /** Also begins to compile its cells. */
  readNotebook(path: string): Notebook {
    const notebook = readNotebook(path);
    this.transpiler.prepare(notebook.cells.filter(hasCode).map(({ body }) => body));
    return notebook;
  }

  #listenToProcess(): void {
    process.on('unhandledRejection', (error) => this.#latest!.reportStray(error));
    process.on('uncaughtException', (error) => this.#latest!.reportStray(error));
    process.on('beforeExit', () => this.#latest!.giveUpWaiting());
  }
}
