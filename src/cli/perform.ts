import { join } from 'node:path';
import { cacheFolder, COMPILED_FOLDER } from '../ingest/cache/folder.js';
import { exitStatusOf, type Failure } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import { Printer } from '../kernel/printer.js';
import { Transpiler } from '../kernel/typescript/transpiler.js';
import { Watchdog } from '../kernel/watchdog.js';
import { readNotebook, type Notebook } from '../notebook/file.js';
import { hasCode } from '../notebook/format.js';
import { counted } from '../render/numbers.js';
import { readingArguments, type Flags, type Invocation } from './arguments.js';

const INTERRUPTED = 130;

const statusOf = (failures: readonly Failure[]): number => Math.max(0, ...failures.map(exitStatusOf));

/** What each way of running cells needs. The heavy parts are imported only after the compiler's thread has begun. */
class Launcher {
  readonly printer: Printer;
  readonly transpiler: Transpiler;
  #watchdog?: Watchdog;

  constructor(readonly flags: Flags) {
    this.printer = new Printer(flags.output);
    this.transpiler = new Transpiler(flags.cache === false ? undefined : join(cacheFolder(), COMPILED_FOLDER));
  }

  get watchdog(): Watchdog {
    return (this.#watchdog ??= new Watchdog());
  }

  /** Resolves to the exit status. */
  async withKernel(use: (kernel: Kernel) => Promise<number>): Promise<number> {
    const {
      engine,
      memory,
      tz: zone,
      out: outputFolder,
      format,
      pattern,
      timeFormat,
      encoding,
      strict,
      cache,
    } = this.flags;
    const { printer, transpiler, watchdog } = this;
    const { Kernel } = await import('../kernel/kernel.js');
    const read = { format, pattern, timeFormat, encoding, strict, cache, zone };
    const kernel = new Kernel({ printer, transpiler, watchdog, session: { engine, memory, zone, outputFolder, read } });
    try {
      const status = await use(kernel);
      return kernel.interrupted ? INTERRUPTED : status;
    } finally {
      await kernel.close();
    }
  }

  readNotebook(path: string): Notebook {
    const notebook = readNotebook(path);
    this.transpiler.prepare(notebook.cells.filter(hasCode).map(({ body }) => body));
    return notebook;
  }
}

function evaluate(launcher: Launcher, sources: readonly string[], logs: readonly string[]): Promise<number> {
  launcher.transpiler.prepare(sources);
  return launcher.withKernel(async (kernel) => {
    let failure = await kernel.start(logs);
    for (const source of sources) failure ??= await kernel.run({ source, file: '-e', line: 1, folder: process.cwd() });
    return failure ? exitStatusOf(failure) : 0;
  });
}

function prompt(launcher: Launcher, logs: readonly string[]): Promise<number> {
  launcher.transpiler.warmUp();
  return launcher.withKernel(async (kernel) => {
    const { runPrompt } = await import('../prompt/index.js');
    return runPrompt(kernel, logs, readingArguments(launcher.flags));
  });
}

function run(
  launcher: Launcher,
  path: string,
  logs: readonly string[],
  onEnd?: (kernel: Kernel) => void,
): Promise<number> {
  const notebook = launcher.readNotebook(path);
  const { param: parameters = new Map(), keepGoing, out, report } = launcher.flags;
  return launcher.withKernel(async (kernel) => {
    const { runNotebook } = await import('../notebook/run.js');
    const failures = await runNotebook(kernel, notebook, { logs, parameters, keepGoing, out, report });
    onEnd?.(kernel);
    return statusOf(failures);
  });
}

async function watch(launcher: Launcher, path: string, logs: readonly string[]): Promise<number> {
  const { nextChange, snapshotOf } = await import('../notebook/watch.js');
  const { printer, watchdog } = launcher;
  const watched = [path, ...logs];
  for (let isFirst = true; ; isFirst = false) {
    const before = snapshotOf(watched);
    const inputs = [path];
    try {
      const status = await run(launcher, path, logs, ({ session }) => inputs.push(...(session.summary?.files ?? [])));
      if (status === INTERRUPTED) return status;
    } catch (error) {
      if (isFirst) throw error;
      printer.fail({ error, places: [] });
    }
    const stop = new AbortController();
    watchdog.onSignal = () => stop.abort();
    const change = nextChange(watched, before, inputs, stop.signal);
    printer.remark('Watching for changes; Ctrl-C stops.');
    await change;
    if (stop.signal.aborted) return INTERRUPTED;
  }
}

function check(launcher: Launcher, path: string, logs: readonly string[]): Promise<number> {
  const notebook = launcher.readNotebook(path);
  return launcher.withKernel(async (kernel) => {
    const unread = await kernel.start(logs);
    if (unread) return exitStatusOf(unread);
    const { checkNotebook } = await import('../notebook/check/index.js');
    const failures = await checkNotebook(kernel, notebook);
    for (const failure of failures) kernel.printer.fail(failure);
    kernel.printer.remark(`${path}: ${failures.length === 0 ? 'no errors' : counted(failures.length, 'error')}.`);
    return statusOf(failures);
  });
}

/** Does what the command line asks for. Resolves to the exit status. */
export async function perform(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  const launcher = new Launcher(flags);
  switch (invocation.command) {
    case 'open':
      return flags.eval ? evaluate(launcher, flags.eval, invocation.logs) : prompt(launcher, invocation.logs);
    case 'run':
      return (flags.watch ? watch : run)(launcher, invocation.notebook, invocation.logs);
    case 'check':
      return check(launcher, invocation.notebook, invocation.logs);
    case 'cache': {
      const { emptyCache, showCache } = await import('./cache.js');
      await (invocation.clear ? emptyCache : showCache)(launcher.printer, flags.tz);
      return 0;
    }
  }
}
