import { exitStatusOf, INTERRUPTED, type Failure } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import { counted } from '../render/numbers.js';
import { readingArguments, type Invocation } from './arguments.js';
import { Launcher } from './launcher.js';

const statusOf = (failures: readonly Failure[]): number => Math.max(0, ...failures.map(exitStatusOf));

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
    const { checkNotebook } = await import('../notebook/check/index.js');
    let failures: Failure[] = [];
    const stopped =
      (await kernel.start(logs)) ??
      (await kernel.attempt(async () => (failures = await checkNotebook(kernel, notebook))));
    if (stopped) return exitStatusOf(stopped);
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
